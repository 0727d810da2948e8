import type { RepoPath } from '../../git/names.js';
import type { WorkingCopy } from './working-copy.js';

export type InProgress = 'rebase' | 'am' | 'merge' | 'cherry_pick' | 'revert';

// A rebase comes first: while it is paused it may leave one of the others behind too.
const MARKERS: readonly [string, InProgress][] = [
  ['rebase-merge/head-name', 'rebase'],
  ['rebase-apply/applying', 'am'],
  ['rebase-apply/next', 'rebase'],
  ['MERGE_HEAD', 'merge'],
  ['CHERRY_PICK_HEAD', 'cherry_pick'],
  ['REVERT_HEAD', 'revert'],
  ['sequencer/todo', 'cherry_pick'],
];

export const PAUSE_MARKERS = MARKERS.map(([name]) => name as RepoPath);

/** The operation that git has paused in this checkout, if any. */
export async function inProgress({
  workingCopy,
}: {
  workingCopy: WorkingCopy | null;
}): Promise<InProgress | undefined> {
  const files = await workingCopy?.gitFiles.read(PAUSE_MARKERS);
  return MARKERS.find(([name]) => files?.get(name as RepoPath))?.[1];
}

export const commandOf = (operation: string): string => operation.replace('_', '-');

/** The operation's name in a reply. "am" alone would not read as one. */
export const operationName = (operation: string): string => (operation === 'am' ? 'git am' : commandOf(operation));
