import { foldersOf, type RepoPath } from '../git/names.js';
import type { Rename } from '../git/renames.js';
import type { TreeChange } from '../git/trees.js';

/** The files that a set of changes adds and deletes. */
export interface AddedAndDeleted {
  added: readonly RepoPath[];
  deleted: readonly RepoPath[];
}

/** Whether a request makes changes, as a commit does, or takes them back, as a discard does. */
export type Direction = 'make' | 'undo';

export const addedAndDeletedIn = (changes: readonly TreeChange[]): AddedAndDeleted => ({
  added: changes.flatMap(({ path, from }) => (from ? [] : path)),
  deleted: changes.flatMap(({ path, to }) => (to ? [] : path)),
});

/** Where a folder became a file, or a file a folder: each added file, with a deleted one that stood in its way. */
export function fileFolderSwaps({ added, deleted }: AddedAndDeleted): [added: RepoPath, deleted: RepoPath][] {
  if (added.length === 0 || deleted.length === 0) return [];
  const [isAdded, isDeleted] = [new Set(added), new Set(deleted)];
  const above = (path: RepoPath, among: Set<RepoPath>): RepoPath[] =>
    foldersOf(path).filter((folder) => among.has(folder));
  return [
    ...added.flatMap((path) => above(path, isDeleted).map((file): [RepoPath, RepoPath] => [path, file])),
    ...deleted.flatMap((path) => above(path, isAdded).map((file): [RepoPath, RepoPath] => [file, path])),
  ];
}

/** Changes that cannot go alone: the two names of a renamed file, and a file that needs the place of another. */
export class Ties {
  private readonly needs = new Map<RepoPath, RepoPath[]>();
  private readonly neededBy = new Map<RepoPath, RepoPath[]>();

  constructor(
    readonly renames: readonly Rename[] = [],
    turnover: AddedAndDeleted = { added: [], deleted: [] },
    direction: Direction = 'make',
  ) {
    for (const { from, to } of renames) {
      this.tie(from, to);
      this.tie(to, from);
    }
    for (const [added, deleted] of fileFolderSwaps(turnover))
      direction === 'make' ? this.tie(added, deleted) : this.tie(deleted, added);
  }

  get paths(): RepoPath[] {
    return [...this.needs.keys(), ...this.neededBy.keys()];
  }

  /** These paths, and every path that must be included with them. */
  including(paths: Iterable<RepoPath>): Set<RepoPath> {
    return reach(paths, this.needs);
  }

  /** These paths, and every path that must be left out if they are. */
  excluding(paths: Iterable<RepoPath>): Set<RepoPath> {
    return reach(paths, this.neededBy);
  }

  private tie(path: RepoPath, needed: RepoPath): void {
    for (const [map, key, value] of [
      [this.needs, path, needed],
      [this.neededBy, needed, path],
    ] as const) {
      if (!map.get(key)?.push(value)) map.set(key, [value]);
    }
  }
}

function reach(start: Iterable<RepoPath>, next: ReadonlyMap<RepoPath, readonly RepoPath[]>): Set<RepoPath> {
  const found = new Set(start);
  for (const path of found) for (const other of next.get(path) ?? []) found.add(other);
  return found;
}
