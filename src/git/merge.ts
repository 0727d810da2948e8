import { splitRecords } from './bytes.js';
import { messageBytes, type Signature, treeOf, writeCommit } from './commits.js';
import { withAttributesOf } from './merge-attributes.js';
import type { ObjectId, RepoPath } from './names.js';
import type { Objects } from './objects.js';
import type { Repository } from './repository.js';
import { isFolder, MODE, readTree, sameEntry, type Tree, type TreeEntry, writeTree } from './trees.js';

export interface Sides<T> {
  base: T;
  ours: T;
  theirs: T;
}

export interface Conflict extends Sides<TreeEntry | null> {
  path: RepoPath;
}

export interface MergeResult {
  /** Conflicted files hold markers. */
  tree: ObjectId;
  conflicts: Conflict[];
  clean: boolean;
  /** What git wrote after `<<<<<<<` and `>>>>>>>`. */
  markers?: { ours: string; theirs: string };
}

const NOBODY: Signature = { name: 'Mulligan', email: 'mulligan@localhost', time: 1, zone: '+0000' };

/** Applies the change from `base` to `theirs` onto `ours`, as a cherry-pick does, renames included. */
export async function mergeTrees(repository: Repository, trees: Sides<ObjectId>): Promise<MergeResult> {
  const tree = await mergeDisjoint(repository.objects, trees);
  return tree ? { tree, conflicts: [], clean: true } : mergeTreesWithGit(repository, trees);
}

export function mergeTreesWithGit(repository: Repository, trees: Sides<ObjectId>): Promise<MergeResult> {
  // `merge-tree` has no --merge-base before git 2.40, so throwaway commits give it one.
  const wrap = (side: keyof Sides<ObjectId>, parents: ObjectId[]): ObjectId =>
    writeCommit(repository, {
      tree: trees[side],
      parents,
      author: NOBODY,
      committer: NOBODY,
      message: messageBytes(side),
    });
  const base = wrap('base', []);
  return mergeCommits(repository, wrap('ours', [base]), wrap('theirs', [base]));
}

/** What `git merge` would make of two related commits. */
export async function mergeCommits(repository: Repository, ours: ObjectId, theirs: ObjectId): Promise<MergeResult> {
  const trees = { ours: await treeOf(repository, ours), theirs: await treeOf(repository, theirs) };
  const { code, stdout } = await withAttributesOf(repository, trees, (options) =>
    repository.run([...options, 'merge-tree', '--write-tree', '-z', '--no-messages', ours, theirs], { accept: [1] }),
  );
  const [tree, ...stages] = splitRecords(stdout);
  const conflicts = new Map<string, Conflict>();
  for (const row of stages) {
    const [, mode = '', id, stage, path] = /^(\d+) (\w+) (\d)\t(.*)$/s.exec(row) ?? [];
    if (path === undefined) continue;
    const conflict = conflicts.get(path) ?? { path: path as RepoPath, base: null, ours: null, theirs: null };
    conflict[stage === '1' ? 'base' : stage === '2' ? 'ours' : 'theirs'] = { mode, id: id as ObjectId };
    conflicts.set(path, conflict);
  }
  return { tree: tree as ObjectId, conflicts: [...conflicts.values()], clean: code === 0, markers: { ours, theirs } };
}

/**
 * The merge where no entry changed on both sides, else null. A rename only matters when the other side
 * touched its source, its target or its vanished folder, and each of those is an entry changed on both.
 */
async function mergeDisjoint(objects: Objects, ids: Sides<ObjectId>): Promise<ObjectId | null> {
  if (ids.base === ids.ours) return ids.theirs;
  if (ids.base === ids.theirs) return ids.ours;
  const [base, ours, theirs] = await Promise.all([
    readTree(objects, ids.base),
    readTree(objects, ids.ours),
    readTree(objects, ids.theirs),
  ]);
  const merged: Tree = new Map(ours);
  for (const name of new Set([...base.keys(), ...theirs.keys()])) {
    const [b, o, t] = [base.get(name), ours.get(name), theirs.get(name)];
    if (sameEntry(b, t)) continue;
    let entry = t;
    if (!sameEntry(b, o)) {
      if (!b || !o || !t || ![b, o, t].every(isFolder)) return null;
      const id = await mergeDisjoint(objects, { base: b.id, ours: o.id, theirs: t.id });
      if (!id) return null;
      entry = id === objects.emptyTree ? undefined : { mode: MODE.folder, id };
    }
    if (entry) merged.set(name, entry);
    else merged.delete(name);
  }
  return writeTree(objects, merged);
}
