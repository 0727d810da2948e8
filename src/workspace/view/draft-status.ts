import { treeOf } from '../../git/commits.js';
import type { RepoPath } from '../../git/names.js';
import { type Rename, renamesAmong, renamesInIndex } from '../../git/renames.js';
import { changeKind, readStatus, type Status } from '../../git/status.js';
import { diffTrees, entriesAt, MODE, sameEntry } from '../../git/trees.js';
import type { Draft } from './draft.js';
import { stagedEntry, type WorkingCopy } from './working-copy.js';

/** What `git status` would say once the draft so far is applied. */
export async function statusOf(draft: Draft, copy: WorkingCopy, options?: { untracked: boolean }): Promise<Status> {
  const { repository } = draft;
  const [status, from, to] = await Promise.all([
    options?.untracked === false ? copy.trackedStatus().then(structuredClone) : readStatus(repository),
    treeOf(repository, draft.originalHeadCommit),
    treeOf(repository, draft.headCommit),
  ]);
  const moved = await diffTrees(repository.objects, from, to);
  const touched = new Set<RepoPath>([
    ...copy.index.written.keys(),
    ...copy.files.written.keys(),
    ...moved.map(({ path }) => path),
  ]);
  const [committed, index, working] = [
    await entriesAt(repository.objects, to, touched),
    await copy.index.read(touched),
    await copy.working(touched),
  ];

  for (const [path, entries] of index) {
    for (const group of Object.values(status)) group.delete(path);
    const [inHead, staged, file] = [committed.get(path), stagedEntry(entries), working.get(path)];
    if (entries.some(({ stage }) => stage > 0)) {
      status.conflicted.add(path);
      continue;
    }
    if (!sameEntry(inHead, staged)) status.staged.set(path, changeKind(inHead, staged));
    if (entries.length === 0 && file) status.untracked.add(path);
    else if (!sameEntry(staged, file) && !entries[0]?.skipWorktree && !entries[0]?.assumeUnchanged)
      status.unstaged.set(path, changeKind(staged, file));
  }
  return status;
}

export async function stagedRenames(draft: Draft, copy: WorkingCopy, { staged }: Status): Promise<Rename[]> {
  const { repository, headCommit } = draft;
  const kinds = new Set(staged.values());
  if (!kinds.has('added') || !kinds.has('deleted') || !headCommit) return [];
  if (headCommit === draft.originalHeadCommit && copy.index.written.size === 0)
    return renamesInIndex(repository, headCommit);
  const committed = await entriesAt(repository.objects, await treeOf(repository, headCommit), staged.keys());
  const entries = await copy.staged(staged.keys());
  return renamesAmong(
    repository,
    [...entries].map(([path, to]) => ({ path, from: committed.get(path) ?? null, to })),
  );
}

/** Submodules whose only change is to stand at another commit. As in git, neither a stash nor a discard reaches into them. */
export async function movedSubmodules(copy: WorkingCopy, status: Status): Promise<RepoPath[]> {
  const entries = await copy.staged([...status.unstaged.keys()].filter((path) => !status.staged.has(path)));
  return [...entries].flatMap(([path, entry]) => (entry?.mode === MODE.submodule ? path : []));
}
