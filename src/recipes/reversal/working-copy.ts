import type { IndexEntries, IndexEntry } from '../../git/index-file.js';
import type { RepoPath } from '../../git/names.js';
import type { Repository } from '../../git/repository.js';
import { MODE, type TreeEntry } from '../../git/trees.js';
import { type Change, changesIn, type FileEntry, sameValue, type Transition } from '../../plan/state.js';
import type { Context } from '../../resolvers/context.js';
import { decide } from '../../resolvers/questions.js';
import { joined } from '../../text/phrases.js';
import { mergeEntries } from '../../workspace/view/carry-files.js';
import { type Files, stagedEntry, type WorkingCopy } from '../../workspace/view/working-copy.js';

/** Reverses an operation's changes to files and index, except in `skipped` paths. Later edits are merged in, or asked about. */
export async function reverseFiles(
  context: Context,
  copy: WorkingCopy,
  operation: Transition,
  skipped: ReadonlySet<RepoPath>,
): Promise<void> {
  const { repository } = context;
  const fileChanges = changesIn(operation, 'files').filter(({ key }) => !skipped.has(key));
  const indexChanges = changesIn(operation, 'index').filter(({ key }) => !skipped.has(key));
  const filesNow = await copy.files.read(fileChanges.map(({ key }) => key));
  const indexNow = await copy.index.read(indexChanges.map(({ key }) => key));
  const [files, index]: [Files, IndexEntries] = [new Map(), new Map()];
  const conflicts = new Set<RepoPath>();

  for (const change of fileChanges) {
    const now = filesNow.get(change.key) ?? null;
    const isUntouched = sameValue('files', now, change.to);
    if (!isUntouched) await copy.save(new Map([[change.key, now]]));
    const merged = isUntouched ? change.from : await mergeFile(repository, change, now);
    files.set(change.key, merged === undefined ? change.from : merged);
    if (merged === undefined) conflicts.add(change.key);
    else if (!isUntouched) copy.carried.add(change.key);
  }
  for (const change of indexChanges) {
    const merged = await mergeIndex(repository, change, indexNow.get(change.key) ?? []);
    index.set(change.key, merged ?? change.from);
    if (!merged) conflicts.add(change.key);
  }
  if (conflicts.size > 0 && choosesToLeave(context, [...conflicts])) {
    for (const path of conflicts) for (const slots of [files, index]) slots.delete(path);
  }
  copy.setFiles(files);
  await copy.setIndex(index);
}

function choosesToLeave(context: Context, paths: readonly RepoPath[]): boolean {
  const choice = decide(context, `edited:${paths.join()}`, {
    text: `You have changed ${joined(paths)} since, and I cannot merge that with what was there before. What should I do?`,
    options: [
      { label: 'Leave those files as they are, and undo the rest', value: 'leave' },
      { label: 'Put them back too (I save what they hold now)', value: 'overwrite' },
    ],
  });
  return choice === 'leave';
}

/** Null if the file goes, and undefined at a conflict. */
async function mergeFile(
  repository: Repository,
  { from, to }: Change<'files'>,
  now: FileEntry | null,
): Promise<FileEntry | null | undefined> {
  const asEntry = (file: FileEntry | null): TreeEntry | null => file && { mode: MODE[file.kind], id: file.blob };
  const merged = await mergeEntries(repository, { base: asEntry(to), ours: asEntry(now), theirs: asEntry(from) });
  const sameMode = merged && [now, from].find((file) => file && MODE[file.kind] === merged.mode);
  return merged && sameMode ? { ...sameMode, blob: merged.id } : merged === null ? null : undefined;
}

async function mergeIndex(
  repository: Repository,
  { from, to }: Change<'index'>,
  now: IndexEntry[],
): Promise<IndexEntry[] | undefined> {
  if (sameValue('index', now, to) || sameValue('index', now, from)) return from;
  if ([...from, ...to, ...now].some(({ stage }) => stage > 0)) return undefined;
  const merged = await mergeEntries(repository, {
    base: stagedEntry(to),
    ours: stagedEntry(now),
    theirs: stagedEntry(from),
  });
  if (merged === undefined) return undefined;
  return merged ? [{ ...now[0], ...merged, stage: 0, intentToAdd: undefined }] : [];
}

/** Stashes are known by id: those the operation added go, those it removed return to their places, and the rest stay. */
export async function reverseStashes(copy: WorkingCopy, operation: Transition): Promise<void> {
  for (const { from, to } of changesIn(operation, 'stashes')) {
    const has = (entries: typeof from, id: string): boolean => entries.some((entry) => entry.id === id);
    const stashes = (await copy.stashes()).filter(({ id }) => has(from, id) || !has(to, id));
    for (const [position, entry] of [...from.entries()].reverse()) {
      if (has(to, entry.id) || has(stashes, entry.id)) continue;
      const older = stashes.findIndex(({ id }) => has(from.slice(position + 1), id));
      stashes.splice(older < 0 ? stashes.length : older, 0, entry);
    }
    copy.stash.write([['stash', stashes]]);
  }
}
