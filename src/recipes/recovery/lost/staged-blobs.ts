import { type ObjectId, type RepoPath, shortId } from '../../../git/names.js';
import { danglingBlobs } from '../../../git/unreachable.js';
import type { Context } from '../../../resolvers/context.js';
import { ago, counted, shortened } from '../../../text/phrases.js';
import type { Outcome } from '../../recipe.js';
import { botActivityTest } from './own-objects.js';

export const UNSTAGED_IS_GONE =
  'Edits that were never staged, committed or stashed were never given to git, so it cannot bring those back.';
export const TRY_EDITOR_OR_BACKUP =
  "Try undo in an editor that still has the file open, your editor's local history, or a backup.";

const FOLDER = 'recovered';
const MOST_FILES = 50;
const MOST_DESCRIBED = 8;
const MOST_BYTES_READ = 2 ** 24;
/** Each `git add` of a changed file leaves the previous version dangling, so only blobs within a day of the newest count. */
const DAY_MS = 86_400_000;

export interface StagedBlob {
  id: ObjectId;
  writtenAt: number;
}

/** Content that was staged and then lost, newest first. */
export async function stagedBlobs(context: Context): Promise<StagedBlob[]> {
  if (!context.draft.workingCopy) return [];
  const isOwn = botActivityTest(context);
  const blobs = (await danglingBlobs(context.repository))
    .filter(({ writtenAt }) => !isOwn(writtenAt))
    .sort((a, b) => b.writtenAt - a.writtenAt);
  const newest = blobs[0]?.writtenAt ?? 0;
  return blobs.filter(({ writtenAt }) => newest - writtenAt < DAY_MS).slice(0, MOST_FILES);
}

export async function restoreStagedBlobs(context: Context, blobs: readonly StagedBlob[]): Promise<Outcome> {
  context.report.note('Git kept what was staged, but not the names, so look through these and move what you need.');
  const folder = await restoreNameless(
    context,
    blobs.map(({ id, writtenAt }) => ({ id, when: `staged ${ago(writtenAt / 1000)}` })),
  );
  context.report.note(UNSTAGED_IS_GONE);
  return { summary: `bring back ${counted(blobs.length, 'file')} that you had staged, in the folder ${folder}` };
}

export const namelessPath = (id: ObjectId): RepoPath => `${FOLDER}/${shortId(id)}` as RepoPath;

/** Content whose name is lost comes back as new files in a folder of their own, which is returned. */
export async function restoreNameless(
  { draft, repository, report }: Context,
  blobs: readonly { id: ObjectId; when?: string }[],
): Promise<string> {
  for (const { id, when } of blobs.slice(0, MOST_DESCRIBED)) {
    const size = (await repository.objects.info(id))?.size ?? 0;
    const content = size > MOST_BYTES_READ ? undefined : await repository.objects.read(id);
    const [opening = ''] = content?.toString('utf8', 0, 400).trim().split(/\r?\n/) ?? [];
    const gist = !content ? 'is large' : content.includes(0) ? 'is not text' : `begins "${shortened(opening, 50)}"`;
    report.note(`${namelessPath(id)} (${counted(size, 'byte')}${when ? `, ${when}` : ''}) ${gist}`);
  }
  draft.workingCopy?.setFiles(new Map(blobs.map(({ id }) => [namelessPath(id), { blob: id, kind: 'file' }])));
  return FOLDER;
}
