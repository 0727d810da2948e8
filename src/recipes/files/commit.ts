import { treeOf } from '../../git/commits.js';
import type { RepoPath } from '../../git/names.js';
import type { Status } from '../../git/status.js';
import { entriesAt, sameEntry } from '../../git/trees.js';
import { list } from '../../reply/blocks.js';
import { headBranch } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { type Offer, Question, RefusalWithOffers } from '../../resolvers/questions.js';
import { commitsFromDisk, isPartial } from '../../specs/file-commands.js';
import type { Args } from '../../specs/specs.js';
import { capped, counted, joined, shortened } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { git, pathspecs } from '../../text/shell.js';
import { statusOf } from '../../workspace/view/draft-status.js';
import { inProgress, operationName } from '../../workspace/view/in-progress.js';
import type { WorkingCopy } from '../../workspace/view/working-copy.js';
import { GitFiles } from '../conflict/git-files.js';
import { rememberResolutions } from '../conflict/rerere.js';
import type { Handler } from '../recipe.js';
import { addFiles } from './add-files.js';
import {
  changedFiles,
  describeFiles,
  hasSwap,
  pickChanged,
  requireNoConflicts,
  uncommittedTies,
  untrackedFiles,
} from './changed-files.js';
import { commitEdits } from './commit-edits.js';

const MOST_FILES = 15;

export const commit: Handler<'commit'> = async (context, args, copy) => {
  const { draft, repository, report } = context;
  if (args.area === 'staged' && args.untracked)
    throw new Refusal(
      'Untracked files are not staged, so I cannot commit them and only what is staged.',
      'Ask for one or the other.',
    );
  const status = await statusOf(draft, copy);
  await askIfPaused(context, args, copy);
  requireNoConflicts(status);
  const fromDisk = commitsFromDisk(args) || (Boolean(args.files?.except) && !args.area && status.staged.size === 0);
  const changed = changedFiles(status, fromDisk ? (args.area === 'unstaged' ? args.area : undefined) : 'staged');
  const paths = await pickChanged(context, copy, args.files, {
    changed,
    untracked: fromDisk ? untrackedFiles(status) : [],
    withUntracked: args.untracked,
    otherwise: `has no ${fromDisk ? '' : 'staged '}changes to commit`,
    ties: await uncommittedTies(context, copy, status, 'make', args.files),
  });
  if (args.area === 'unstaged') requireNoneStaged(status, paths);
  // After `git rm --cached` the file is still on disk, and must not be added again.
  const toAdd = paths.filter((path) => fromDisk && status.staged.get(path) !== 'deleted');
  await addFiles(context, copy, toAdd);

  const branch = headBranch(draft);
  const committed = await entriesAt(repository.objects, await treeOf(repository, branch.tip), paths);
  const edits = new Map([...(await copy.staged(paths))].filter(([path, to]) => !sameEntry(committed.get(path), to)));
  const left = args.files?.paths ? { edited: [], untracked: [] } : leftOut(status, new Set(toAdd));
  const offers = widerOffers(args, left);
  if (edits.size === 0) {
    if (offers.length === 0) throw new Refusal('There is nothing to commit.', 'Say "status" to see where you stand.');
    throw new RefusalWithOffers(
      'Nothing is staged, so there is nothing to commit yet.',
      'I can stage and commit in one go.',
      offers,
    );
  }
  const message = args.message?.trim();
  if (!message) {
    const blocks = [list('It will hold:', capped([...edits.keys()], MOST_FILES))];
    throw new Question('What should the commit message be?', [], { asks: 'message', blocks });
  }
  await commitEdits(context, branch, edits, message);
  if (!(await inProgress(draft))) {
    const record = new GitFiles(context, copy);
    await rememberResolutions(context, copy, record);
    await record.replace();
  }

  const outside = [...left.edited, ...left.untracked];
  if (outside.length > 0) report.note(`Not in this commit: the changes in ${joined(outside)}`);
  const isDetached = !branch.ref && !(await inProgress(draft));
  if (isDetached) report.note('You are on no branch, so this commit is easy to lose until you make one for it.');
  const subject = shortened(message.split('\n')[0] ?? '', 60);
  return {
    summary: `commit ${describeFiles([...edits.keys()])} to ${branch.name} as "${subject}"`,
    commands: commandsFor(args, { status, paths, toAdd, message }),
    offers,
    afterwards: isDetached
      ? [{ label: 'Make a branch here', instead: [{ name: 'create_branch', args: { switchTo: true } }] }]
      : [],
  };
};

/** A paused operation makes its own commit, so this offers to continue it. A rebase that stopped for editing allows others. */
async function askIfPaused(context: Context, args: Args<'commit'>, copy: WorkingCopy): Promise<void> {
  const { draft } = context;
  const paused = await inProgress(draft);
  if (!paused || (paused === 'rebase' && (await new GitFiles(context, copy).read('rebase-merge/amend')))) return;
  const name = operationName(paused);
  const { files, untracked = Boolean(files?.paths), message } = args;
  const { unstaged } = await statusOf(draft, copy);
  const steps: Offer['instead'] = [{ name: 'continue_operation', args: {} }];
  if (commitsFromDisk(args) && unstaged.size > 0) steps.unshift({ name: 'stage', args: { files, untracked } });
  const rewords = message !== undefined && paused === 'merge';
  if (rewords) steps.push({ name: 'reword', args: { message } });
  throw new Question(
    `A ${name} is in progress. Continuing it commits all that is staged, with ${rewords ? 'your message' : 'the message it already has'}.`,
    [
      { label: `Continue the ${name}`, instead: steps },
      { label: `Abort the ${name}`, instead: [{ name: 'abort_operation', args: {} }] },
    ],
  );
}

function requireNoneStaged({ staged }: Status, paths: readonly RepoPath[]): void {
  const both = paths.filter((path) => staged.has(path));
  if (both.length === 0) return;
  throw new Refusal(
    `There are staged changes too in ${joined(both)}, and I commit a file either as it is staged or as it is on disk.`,
    'Commit or stash the staged changes first.',
  );
}

interface LeftOut {
  edited: RepoPath[];
  untracked: RepoPath[];
}

function leftOut(status: Status, added: ReadonlySet<RepoPath>): LeftOut {
  return {
    edited: [...status.unstaged.keys()].filter((path) => !added.has(path)),
    untracked: untrackedFiles(status).filter((path) => !added.has(path) && !status.staged.has(path)),
  };
}

function widerOffers(args: Args<'commit'>, { edited, untracked }: LeftOut): Offer[] {
  const offers: Offer[] = [];
  if (edited.length > 0 && args.area !== 'both')
    offers.push({ label: 'Commit all changes to tracked files', with: { area: 'both' } });
  if (untracked.length > 0 && args.untracked === undefined) {
    const label = `Commit everything, with the ${counted(untracked.length, 'untracked file')}`;
    offers.push({ label, with: { area: 'both', untracked: true } });
  }
  return offers;
}

function commandsFor(
  args: Args<'commit'>,
  { status, paths, toAdd, message }: { status: Status; paths: RepoPath[]; toAdd: RepoPath[]; message: string },
): string[] | undefined {
  if (hasSwap(status, paths) && (toAdd.length > 0 || isPartial(args.files))) return undefined;
  const adding = new Set(toAdd);
  const fresh = toAdd.filter((path) => status.untracked.has(path));
  const add = fresh.length > 0 ? [git('add', ...pathspecs(fresh))] : [];
  if (!isPartial(args.files) && args.area !== 'unstaged')
    return [...add, git('commit', ...(toAdd.length > 0 ? ['--all'] : []), '-m', message)];
  // `git commit PATHS` takes the files from disk, which is wrong where only their staged part is wanted.
  if (paths.some((path) => !adding.has(path) && (status.unstaged.has(path) || status.untracked.has(path))))
    return undefined;
  return [...add, git('commit', '-m', message, ...pathspecs(paths))];
}
