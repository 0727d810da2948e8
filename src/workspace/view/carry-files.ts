import type { Sides } from '../../git/merge.js';
import { mergeBlobs } from '../../git/merge-file.js';
import type { RepoPath } from '../../git/names.js';
import type { Repository } from '../../git/repository.js';
import { isRegularFile, sameEntry, type TreeChange, type TreeEntry } from '../../git/trees.js';
import type { Entries, WorkingCopy } from './working-copy.js';

type MaybeEntry = TreeEntry | null;

/** One file's three-way merge. Undefined where it conflicts. */
export async function mergeEntries(
  repository: Repository,
  { base, ours, theirs }: Sides<MaybeEntry>,
): Promise<MaybeEntry | undefined> {
  if (sameEntry(base, ours)) return theirs;
  if (sameEntry(base, theirs) || sameEntry(ours, theirs)) return ours;
  if (!base || !ours || !theirs || ![base, ours, theirs].every(isRegularFile)) return undefined;
  const id = await mergeBlobs(repository, { base: base.id, ours: ours.id, theirs: theirs.id });
  return id ? { id, mode: base.mode === ours.mode ? theirs.mode : ours.mode } : undefined;
}

/**
 * Brings the index and files across the changes between two commits, as switching branches does. Uncommitted changes stay
 * staged or unstaged, merged where the commits differ in the same file. Returns the paths where they clash;
 * if there are any, nothing is written.
 */
export async function carryFiles(
  repository: Repository,
  copy: WorkingCopy,
  changes: readonly TreeChange[],
): Promise<RepoPath[]> {
  const paths = changes.map(({ path }) => path);
  const [index, staged, working] = [await copy.index.read(paths), await copy.staged(paths), await copy.working(paths)];
  const [newIndex, newFiles]: [Entries, Entries] = [new Map(), new Map()];
  const [clashes, carried]: [RepoPath[], RepoPath[]] = [[], []];

  for (const { path, from: base, to: theirs } of changes) {
    const inIndex = staged.get(path) ?? null;
    const entries = index.get(path) ?? [];
    const nextIndex = entries.some(({ stage }) => stage > 0)
      ? undefined
      : await mergeEntries(repository, { base, ours: inIndex, theirs });
    if (nextIndex !== undefined && sameEntry(nextIndex, inIndex)) continue;
    // As in git, a missing file holds nothing to keep. An untracked one in the way is saved, and the preview names it.
    const isEdited = entries.length > 0 && working.get(path) && !sameEntry(working.get(path), inIndex);
    let nextFile = nextIndex;
    if (isEdited && nextIndex !== undefined) {
      const ours = (await copy.working([path], { store: true })).get(path) ?? null;
      nextFile = await mergeEntries(repository, { base: inIndex, ours, theirs: nextIndex });
    }
    if (nextIndex === undefined || nextFile === undefined) clashes.push(path);
    else {
      newIndex.set(path, nextIndex);
      newFiles.set(path, nextFile);
      if (isEdited || !sameEntry(inIndex, base)) carried.push(path);
    }
  }
  if (clashes.length > 0) return clashes;
  await copy.follow(newIndex, newFiles);
  for (const path of carried) copy.carried.add(path);
  return [];
}
