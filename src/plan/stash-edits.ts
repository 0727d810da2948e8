import type { StashEntry } from './state.js';

/**
 * The stash is a reflog, which only grows at its top. So one list becomes another by dropping
 * some positions (highest first) and adding some entries (oldest first).
 */
export function stashEdits(
  from: readonly StashEntry[],
  to: readonly StashEntry[],
): { dropped: number[]; added: StashEntry[] } {
  const missing = [...to];
  const dropped: number[] = [];
  for (let position = from.length - 1; position >= 0; position -= 1) {
    if (from[position]?.id === missing.at(-1)?.id) missing.pop();
    else dropped.push(position);
  }
  return { dropped, added: missing.reverse() };
}
