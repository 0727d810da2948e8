// From each token's labels to the spans that a step may have.
import type { Kind, LabelledSpan, Role } from '../labels/labels.js';
import type { Token } from '../words/token.js';
import type { Option } from './options.js';

/** A token that is less likely than this to be in a span is in none. */
const FAINT = 0.03;
const LIKELY = 0.5;

export interface ScoredToken {
  token: Token;
  /** The probability of each label; the first is "none". */
  labels: readonly number[];
  /** If it is in a span, the probability that it is the first. */
  opens: number;
}

export interface FoundSpan extends LabelledSpan {
  /** It lies in pasted output of which some lines were not read. */
  isOfShortenedPaste: boolean;
}

const inside = ({ labels }: ScoredToken): number => 1 - (labels[0] ?? 0);

/** Runs of likely tokens, and apart from those, runs of faint ones. Faint tokens beside a likely run only blur its edge. */
function runsIn(tokens: readonly ScoredToken[]): ScoredToken[][] {
  const stretches: ScoredToken[][] = [];
  for (const [i, scored] of tokens.entries()) {
    if (inside(scored) < FAINT) continue;
    const last = stretches.at(-1);
    const before = tokens[i - 1];
    const isOneMessage = scored.token.quotation && scored.token.quotation === before?.token.quotation;
    if (last && last.at(-1) === before && (scored.opens < LIKELY || isOneMessage)) last.push(scored);
    else stretches.push([scored]);
  }
  const runs = stretches.map((stretch) => {
    const floor = Math.min(LIKELY, Math.max(...stretch.map(inside)) / 2);
    const counts = (scored: ScoredToken): boolean => inside(scored) >= floor;
    return stretch.slice(stretch.findIndex(counts), stretch.findLastIndex(counts) + 1);
  });
  const likely = new Set(tokens.flatMap((scored, i) => (inside(scored) >= LIKELY ? [i - 1, i + 1] : [])));
  return runs.filter(
    (run) =>
      run.some((scored) => inside(scored) >= LIKELY) || !run.some((scored) => likely.has(tokens.indexOf(scored))),
  );
}

function textOf(message: string, run: readonly ScoredToken[], kind: Kind): string {
  const all = run.map(({ token }) => token);
  // Whatever part of a quotation was picked out, the user meant all of it.
  const quotation = all.find((token) => token.quotation)?.quotation;
  const quoted = all.filter((token) => token.quotation === quotation || token.word === '"');
  const isQuoted = quotation && quoted.length * 2 > all.length;
  if (isQuoted && (kind === 'message' || kind === 'value' || !/\s/.test(message.slice(quotation.start, quotation.end))))
    return message.slice(quotation.start, quotation.end).trim();
  const words = all.filter(
    ({ shape, text }) => shape !== 'punctuation' || text === '*' || (kind === 'message' && /[)\]]/.test(text)),
  );
  const text = message.slice(words[0]?.start ?? 0, words.at(-1)?.end ?? 0);
  return kind === 'author' ? text.replace(/<([^<>\s]+).*/s, '<$1>') : text;
}

/** For each run of tokens that may be a span: the spans that it may be, and undefined for none. */
export function spanOptions(
  message: string,
  tokens: readonly ScoredToken[],
  labelNames: readonly string[],
): Option<FoundSpan | undefined>[][] {
  return runsIn(tokens).map((run) => {
    const present = Math.max(...run.map(inside));
    const total = run.reduce((all, scored) => all + inside(scored), 0);
    const isOfShortenedPaste = run.some(({ token }) => token.pasted === 'shortened');
    const spans = labelNames.flatMap((label, index) => {
      const probability = (present * run.reduce((all, { labels }) => all + (labels[index] ?? 0), 0)) / total;
      if (index === 0 || probability < FAINT / 3) return [];
      const [kind, role] = label.split(' ') as [Kind, Role];
      const text = textOf(message, run, kind);
      return { value: text ? { text, kind, role, isOfShortenedPaste } : undefined, probability };
    });
    return [{ value: undefined, probability: 1 - present }, ...spans];
  });
}
