import { negatedSpans } from '../grammar/clauses.js';
import { matchAt } from '../grammar/match.js';
import type { Token } from '../reading/token.js';

export const ROLES = ['wish', 'story', 'forbidden'] as const;
export type Role = (typeof ROLES)[number];

/** What part each word plays. In "I rebased, and now I want my old commits", "rebased" is story, and no request to rebase. */
export function rolesOf(tokens: readonly Token[]): Role[] {
  const forbidden = negatedSpans(tokens);
  let role: Role = 'wish';
  let opensClause = true;
  return tokens.map((token, index) => {
    const fits = (pattern: string): boolean => matchAt(pattern, tokens, index) !== undefined;
    const isLink = token.kind === 'mark' || fits('and|but|so|then|now');
    if (fits('ASKING_FOR')) role = 'wish';
    else if (opensClause && !isLink) role = fits('NARRATING') || token.word.endsWith('ed') ? 'story' : 'wish';
    opensClause = token.kind === 'mark' || fits('but|so') || (opensClause && isLink);
    return forbidden.some(({ start, end }) => index >= start && index < end) ? 'forbidden' : role;
  });
}
