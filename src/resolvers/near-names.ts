import { distance } from 'fastest-levenshtein';

const MOST_SUGGESTIONS = 5;

/** The names that the user may have meant, closest first: another case, a slip of the fingers, or a part of a longer one. */
export function nearNames(typed: string, names: Iterable<string>): string[] {
  const wanted = typed.toLowerCase();
  const slips = wanted.length <= 3 ? 1 : 2;
  const scored = [...names].flatMap((name) => {
    const lower = name.toLowerCase();
    const last = lower.slice(lower.lastIndexOf('/') + 1);
    const edits = Math.min(distance(wanted, lower), distance(wanted, last) + 0.5);
    if (edits <= slips + 0.5) return [{ name, score: edits }];
    return wanted.length > 2 && lower.includes(wanted) ? [{ name, score: 3 }] : [];
  });
  return scored
    .sort((a, b) => a.score - b.score)
    .slice(0, MOST_SUGGESTIONS)
    .map(({ name }) => name);
}
