import { type ObjectId, type RepoPath, shortId } from '../../../git/names.js';
import { danglingBlobs } from '../../../git/unreachable.js';
import type { Context } from '../../../request/context.js';
import { ago, counted, shortened } from '../../../text/phrases.js';
import type { Files } from '../../../workspace/view/working-copy.js';
import type { Outcome } from '../../recipe.js';
import { whileBotWasBusy } from './own-objects.js';

export const NEVER_GIVEN =
  'Edits that were never staged, committed or stashed were never given to git, so it cannot bring those back.';
export const WHERE_ELSE =
  "Try undo in an editor that still has the file open, your editor's local history, or a backup.";

const FOLDER = 'recovered';
const MOST_FILES = 50;
const MOST_DESCRIBED = 8;
/** Each `git add` of a changed file leaves the version before it behind, so only the newest day's worth is of interest. */
const DAY_MS = 86_400_000;

export interface StagedBlob {
  id: ObjectId;
  writtenAt: number;
}

/** Content that was staged and then lost, newest first. */
export async function stagedBlobs(context: Context): Promise<StagedBlob[]> {
  if (context.draft.hosted) return [];
  const isOwn = whileBotWasBusy(context);
  const blobs = (await danglingBlobs(context.repository))
    .filter(({ writtenAt }) => !isOwn(writtenAt))
    .sort((a, b) => b.writtenAt - a.writtenAt);
  const newest = blobs[0]?.writtenAt ?? 0;
  return blobs.filter(({ writtenAt }) => newest - writtenAt < DAY_MS).slice(0, MOST_FILES);
}

/** Git keeps no names for them, so they come back as new files in a folder of their own. */
export async function restoreStagedBlobs(
  { draft, repository, notes }: Context,
  blobs: readonly StagedBlob[],
): Promise<Outcome> {
  const files: Files = new Map();
  notes.push('Git kept what was staged, but not the names, so look through these and move what you need.');
  for (const [i, { id, writtenAt }] of blobs.entries()) {
    const path = `${FOLDER}/${shortId(id)}` as RepoPath;
    files.set(path, { blob: id, kind: 'file' });
    if (i >= MOST_DESCRIBED) continue;
    const content = await repository.objects.read(id);
    const [opening = ''] = content.toString('utf8', 0, 400).trim().split(/\r?\n/);
    const gist = content.includes(0) ? 'is not text' : `begins "${shortened(opening, 50)}"`;
    notes.push(`${path} (${counted(content.length, 'byte')}, staged ${ago(writtenAt / 1000)}) ${gist}`);
  }
  notes.push(NEVER_GIVEN);
  draft.workingCopy?.setFiles(files);
  return { summary: `bring back ${counted(files.size, 'file')} that you had staged, in the folder ${FOLDER}` };
}
