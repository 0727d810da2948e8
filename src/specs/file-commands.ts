// The git commands for requests about files: shown with a plan, or in place of one where there is no checkout.

import { Refusal } from '../text/problem.js';
import { git } from '../text/shell.js';
import type { FileSelection } from './kinds.js';

export type Area = 'staged' | 'unstaged';

/** Whether a selection is less than every file. */
export const isPartial = (files: FileSelection | undefined): boolean => Boolean(files?.paths ?? files?.except);

/** A selection as pathspecs, with its globs left for git to expand. */
export function asPathspecs({ paths = [':/'], except = [] }: FileSelection | undefined = {}): string[] {
  return ['--', ...paths, ...except.map((name) => `:(exclude)${name}`)];
}

export const stashName = (number: number): string => `stash@{${number}}`;

export const discardWords = (area: Area | undefined): string[] =>
  area === 'unstaged' ? ['restore'] : ['restore', '--source=HEAD', '--staged', '--worktree'];

interface ExtraFiles {
  untracked?: boolean;
  ignored?: boolean;
}

export function cleanWords({ ignored, untracked }: ExtraFiles, mode = '--force'): string[] {
  return ['clean', '-d', mode, ...(ignored ? [untracked === false ? '-X' : '-x'] : [])];
}

export function stashWords({
  area,
  untracked,
  ignored,
  message,
}: ExtraFiles & { area?: Area; message?: string }): string[] {
  return [
    'stash',
    'push',
    ...(area ? [area === 'staged' ? '--staged' : '--keep-index'] : []),
    ...(ignored ? ['--all'] : untracked ? ['--include-untracked'] : []),
    ...(message ? ['-m', message] : []),
  ];
}

interface CommitScope {
  files?: FileSelection;
  area?: Area | 'both';
  untracked?: boolean;
}

/** Whether a commit is asked to take files as they are on disk, and not as they are staged. */
export function commitsFromDisk({ area, files, untracked }: CommitScope): boolean {
  if (area) return area !== 'staged';
  return untracked !== undefined || Boolean(files && (files.paths ?? !files.except));
}

export function commitCommands(args: CommitScope & { message?: string }): string[] {
  const { files } = args;
  const message = args.message === undefined ? [] : ['-m', args.message];
  const add = args.untracked ? [git('add', ...asPathspecs(files))] : [];
  if (isPartial(files)) return [...add, git('commit', ...message, ...asPathspecs(files))];
  return [...add, git('commit', ...(commitsFromDisk(args) ? ['--all'] : []), ...message)];
}

export function unstashCommands(args: {
  stashAction?: 'pop' | 'apply' | 'drop' | 'list' | 'show';
  number?: number;
  message?: string;
  all?: boolean;
  files?: FileSelection;
  toNewBranch?: boolean;
  newName?: string;
}): string[] {
  const { stashAction: action = 'pop', number, message, files } = args;
  const all = args.all && number === undefined;
  if (action === 'list' || (action === 'show' && all)) return [git('stash', 'list')];
  if (action === 'drop' && isPartial(files)) throw cannotDropPart();
  if (action === 'drop' && all && message === undefined) return [git('stash', 'clear')];
  const name = message === undefined ? stashName(number ?? 0) : 'stash@{N}';
  const first = message === undefined ? [] : [git('stash', 'list'), '# then, with its number for N:'];
  if (action === 'show') return [...first, git('stash', 'show', '--patch', '--include-untracked', name)];
  const newName = args.newName ?? (args.toNewBranch ? 'NAME' : undefined);
  if (newName && action !== 'drop') first.unshift(git('switch', '-c', newName));
  if (isPartial(files)) return [...first, git('restore', `--source=${name}`, ...asPathspecs(files))];
  return [...first, git('stash', action, name), ...(all ? ['# and again for each of the others'] : [])];
}

export const cannotDropPart = (): Refusal =>
  new Refusal('A stash can only be dropped as a whole.', 'Bring back the files you want to keep, then drop it.');
