import type { RepoPath } from '../../git/names.js';
import type { TreeChange } from '../../git/trees.js';
import type { Ties } from '../../resolvers/ties.js';

/**
 * The smallest sets of changes that can each be a commit, in an order in which they can be made. A renamed file is one,
 * listed under its new name first, and a file that takes the place of others comes after their removal.
 */
export function smallestParts(changes: readonly TreeChange[], ties: Ties): TreeChange[][] {
  const byPath = new Map(changes.map((change) => [change.path, change]));
  const oldNames = new Set(ties.renames.map(({ from }) => from));
  const done = new Set<RepoPath>();
  const units: TreeChange[][] = [];
  for (const { path } of changes) {
    if (done.has(path) || oldNames.has(path)) continue;
    const pending = [...ties.including([path])].filter((other) => !done.has(other));
    const needs = new Map(pending.map((other) => [other, ties.including([other])]));
    const size = (other: RepoPath): number => needs.get(other)?.size ?? 0;
    // Sorting by the number of dependencies puts each change after those it depends on. Mutual ones share a commit.
    for (const next of pending.toSorted((a, b) => size(a) - size(b))) {
      if (done.has(next)) continue;
      const together = [...(needs.get(next) ?? [])].filter((other) => !done.has(other));
      for (const other of together) done.add(other);
      together.sort((a, b) => Number(oldNames.has(a)) - Number(oldNames.has(b)));
      units.push(together.flatMap((other) => byPath.get(other) ?? []));
    }
  }
  return units;
}
