import type { Token } from '../reading/token.js';
import { matchAt, type Span } from './match.js';

const LONGEST_CLOSING = 12;

/** Where the clause that is under way at `index` ends. */
export function clauseEnd(tokens: readonly Token[], index: number): number {
  let end = index + 1;
  while (end < tokens.length && !matchAt('CLAUSE_BREAK', tokens, end)) end++;
  return end;
}

/** Clauses that say what not to do: "don't push it", "without losing anything". */
export function negatedSpans(tokens: readonly Token[], opener = 'FORBIDDING'): Span[] {
  const spans: Span[] = [];
  for (let start = 0; start < tokens.length; start++) {
    const opening = matchAt(opener, tokens, start);
    if (!opening) continue;
    const end = clauseEnd(tokens, opening.end - 1);
    spans.push({ start, end });
    start = end - 1;
  }
  return spans;
}

/** The request without its greetings, apologies and pleases. */
export function withoutCourtesies(tokens: readonly Token[]): readonly Token[] {
  const rest = tokens.slice(matchAt('OPENING*', tokens, 0)?.end);
  const closing = rest.findIndex(
    (_, index) => index > Math.max(0, rest.length - LONGEST_CLOSING) && matchAt('CLOSING+ $', rest, index),
  );
  return closing < 0 ? rest : rest.slice(0, closing);
}

/** What is asked for, once a leading "don't do that, …" is set aside. */
export function withoutProhibition(tokens: readonly Token[]): readonly Token[] {
  const [first] = negatedSpans(tokens);
  const rest = first?.start === 0 ? withoutCourtesies(tokens.slice(first.end)) : [];
  return rest.length > 0 ? rest : tokens;
}
