import { writeConfig } from '../../git/config.js';
import { type IndexEntry, readIndex, refreshIndex, writeIndex } from '../../git/index-file.js';
import type { RefName } from '../../git/names.js';
import { updateRefs, writeHead } from '../../git/refs.js';
import type { Repository } from '../../git/repository.js';
import { restoreReflog } from '../../git/saved-reflog.js';
import { MODE } from '../../git/trees.js';
import { type Change, changesIn, splitConfigKey, type Transition } from '../../plan/state.js';
import { idIn, isRootRef } from '../git-files.js';
import type { LateSave } from './holding-area.js';
import { placeSubmoduleFolders, writeFiles } from './write-files.js';
import { addStashes, dropStashes } from './write-stashes.js';

/**
 * Makes every local change of a transition, except where someone has saved or staged something meanwhile.
 * The refs go first and as one, so a failure there leaves nothing to mend.
 */
export async function writeState(repository: Repository, transition: Transition, reason: string): Promise<LateSave[]> {
  const moves = [...changesIn(transition, 'refs'), ...changesIn(transition, 'notes')];
  await updateRefs(
    repository,
    moves.map(({ key, from, to }) => ({ name: key, from, to })),
    reason,
  );
  for (const { key, to } of changesIn(transition, 'reflogs')) if (to) await restoreReflog(repository, key, to);
  for (const { to } of changesIn(transition, 'head')) await writeHead(repository, to, reason);
  // Stashed work is on the list before it leaves the disk, and on the disk before it leaves the list.
  for (const change of changesIn(transition, 'stashes')) await addStashes(repository, change);
  const late = await writeFiles(repository, 'files', changesIn(transition, 'files'));
  late.push(...(await writeIndexChanges(repository, transition)));
  for (const change of changesIn(transition, 'stashes'))
    await dropStashes(repository, change, { onlyMoved: late.length > 0 });
  await writeGitFiles(repository, changesIn(transition, 'gitFiles'), reason);
  await writeFiles(repository, 'rerere', changesIn(transition, 'rerere'));
  for (const { key, to } of changesIn(transition, 'config')) {
    const { scope, name } = splitConfigKey(key);
    await writeConfig(repository, scope, name, to);
  }
  return late;
}

async function writeGitFiles(
  repository: Repository,
  changes: readonly Change<'gitFiles'>[],
  reason: string,
): Promise<void> {
  const refs = changes.filter(({ key }) => isRootRef(repository, key));
  await writeFiles(
    repository,
    'gitFiles',
    changes.filter((change) => !refs.includes(change)),
  );
  const updates = refs.map(async ({ key, to }) => ({ name: key as string as RefName, to: await idIn(repository, to) }));
  await updateRefs(repository, await Promise.all(updates), reason);
}

const stagedContent = (entries: readonly IndexEntry[] = []): string => entries.map(({ id }) => id).join();

async function writeIndexChanges(repository: Repository, transition: Transition): Promise<LateSave[]> {
  const planned = changesIn(transition, 'index');
  // An entry caches its file's size, so one whose file was rewritten is put anew even where it stays the same.
  const entries = await readIndex(
    repository,
    [...changesIn(transition, 'files'), ...planned].map(({ key }) => key),
  );
  const late = new Set(
    planned.filter(({ key, from, to }) => ![[], from, to].map(stagedContent).includes(stagedContent(entries.get(key)))),
  );
  const changes = planned.filter((change) => !late.has(change));
  for (const [path, list] of entries) if (list.length === 0) entries.delete(path);
  for (const { key, to } of changes) entries.set(key, to);
  if (entries.size === 0) return [];
  await writeIndex(repository, entries);
  const isSubmodule = (list: readonly IndexEntry[]): boolean =>
    list.some(({ mode, skipWorktree }) => mode === MODE.submodule && !skipWorktree);
  const added = changes.filter(({ to }) => isSubmodule(to)).map(({ key }) => key);
  const removed = changes.filter(({ from, to }) => isSubmodule(from) && !isSubmodule(to)).map(({ key }) => key);
  placeSubmoduleFolders(repository, added, removed);
  const remaining = [...entries].flatMap(([path, list]) => (list.length > 0 ? path : []));
  if (remaining.length > 0) await refreshIndex(repository, remaining);
  return [...late].map(({ key }) => ({ path: key }));
}
