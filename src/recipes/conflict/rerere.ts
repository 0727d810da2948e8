import { cleanBlob } from '../../git/filters.js';
import type { IndexEntries } from '../../git/index-file.js';
import type { Conflict, MergeResult } from '../../git/merge.js';
import type { RepoPath } from '../../git/names.js';
import { isRerereOn, parseMergeRr, type Recalled, recordedResolutions } from '../../git/rerere.js';
import { entriesAt, isRegularFile, type TreeEntry } from '../../git/trees.js';
import type { Context } from '../../resolvers/context.js';
import { joined } from '../../text/phrases.js';
import type { Entries, WorkingCopy } from '../../workspace/view/working-copy.js';
import { excerpts } from './excerpts.js';
import { type GitFiles, MERGE_RR } from './git-files.js';

export interface Recorded extends Omit<Recalled, 'resolved'> {
  /** The files that git resolves by itself, as they would be staged. */
  resolved: Entries;
}

export const stagesOf = (conflicts: readonly Conflict[]): IndexEntries =>
  new Map(
    conflicts.map(({ path, base, ours, theirs }) => [
      path,
      [base, ours, theirs].flatMap((side, i) => (side ? [{ ...side, stage: i + 1 }] : [])),
    ]),
  );

/** How git would deal with a merge's conflicts from the resolutions that it has recorded. Undefined where rerere is off. */
export async function recordedFor(
  { draft, repository }: Context,
  { tree, conflicts }: MergeResult,
): Promise<Recorded | undefined> {
  const copy = draft.workingCopy;
  const ofText = conflicts.filter(({ ours, theirs }) => isRegularFile(ours) && isRegularFile(theirs));
  if (!copy || ofText.length === 0 || !isRerereOn(repository, draft.config)) return undefined;
  const entries = await entriesAt(
    repository.objects,
    tree,
    ofText.map(({ path }) => path),
  );
  // Git records files as they are on disk, line endings included.
  const files = await copy.asFiles(entries);
  const marked = new Map([...files].flatMap(([path, file]) => (file ? [[path, file.blob] as const] : [])));
  const found = await recordedResolutions(repository, marked, stagesOf(ofText));
  const resolved: Entries = new Map();
  for (const [path, blob] of found.resolved)
    resolved.set(path, { mode: (entries.get(path) as TreeEntry).mode, id: await cleanBlob(repository, path, blob) });
  return { ...found, resolved };
}

/** As git does at a conflict: writes the resolutions that it knows, and lists the other conflicts in MERGE_RR. */
export async function applyRecorded({ draft, report }: Context, copy: WorkingCopy, recorded: Recorded): Promise<void> {
  const { resolved, pending, preimages } = recorded;
  await copy.checkOut(resolved);
  if (draft.config.flag('rerere.autoupdate')) await copy.stage(resolved);
  if (resolved.size > 0) report.note(`Resolved as git recorded it before: ${joined([...resolved.keys()])}`);
  if (pending.length === 0) return;
  copy.gitFiles.write([[MERGE_RR, { kind: 'file', blob: draft.repository.objects.write('blob', pending) }]]);
  copy.rerere.write([...preimages].map(([path, blob]) => [path, { kind: 'file', blob }]));
}

/** As git does when it commits: records how the conflicts that it had noted were resolved. */
export async function rememberResolutions(
  { draft, repository }: Context,
  copy: WorkingCopy,
  record: GitFiles,
): Promise<void> {
  if (!isRerereOn(repository, draft.config)) return;
  const pending = parseMergeRr((await record.read(MERGE_RR)) ?? '');
  const files = await copy.files.read(pending.keys());
  await copy.save(files);
  const marked = new Set((await excerpts({ repository }, copy, [...pending.keys()])).map(({ path }) => path));
  for (const [path, { folder, variant }] of pending) {
    const file = files.get(path);
    if (!file || file.kind === 'link' || marked.has(path)) continue;
    copy.rerere.write([[`rr-cache/${folder}/postimage${variant}` as RepoPath, { kind: 'file', blob: file.blob }]]);
  }
}
