import { treeOf } from '../../git/commits.js';
import type { RepoPath } from '../../git/names.js';
import type { Status } from '../../git/status.js';
import { entriesAt, sameEntry } from '../../git/trees.js';
import type { Intent } from '../../language/intent.js';
import { list } from '../../reply/blocks.js';
import { headBranch } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { type Offer, Question, RefusalWithOffers } from '../../resolvers/questions.js';
import { capped, counted, joined, shortened } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { git, pathspecs } from '../../text/shell.js';
import { filesIn } from '../../translation/selections.js';
import { statusOf } from '../../workspace/view/draft-status.js';
import { inProgress, operationName } from '../../workspace/view/in-progress.js';
import type { WorkingCopy } from '../../workspace/view/working-copy.js';
import { GitFiles } from '../conflict/git-files.js';
import { rememberResolutions } from '../conflict/rerere.js';
import type { Recipe } from '../recipe.js';
import { addFiles } from './add-files.js';
import {
  changedFiles,
  describeFiles,
  hasSwap,
  isSelective,
  looseFiles,
  pathsAtHome,
  pickChanged,
  requireNoConflicts,
  uncommittedTies,
} from './choose.js';
import { commitEdits } from './commit-edits.js';

const MOST_FILES = 15;

export const commit: Recipe = {
  duringConflict: true,
  async planInCheckout(context, copy) {
    const { intent, draft, repository, report } = context;
    const status = await statusOf(draft, copy);
    await leavePausedToContinue(context, copy);
    requireNoConflicts(status);
    const fromDisk = takesFromDisk(intent) || (Boolean(intent.except) && !intent.area && status.staged.size === 0);
    const changed = changedFiles(status, fromDisk ? intent.area : 'staged');
    const paths = await pickChanged(context, copy, {
      changed,
      loose: fromDisk ? looseFiles(status) : [],
      otherwise: `has no ${fromDisk ? '' : 'staged '}changes to commit`,
      ties: await uncommittedTies(context, copy, status, 'make', filesIn(context.intent)),
    });
    if (intent.area === 'unstaged') requireNoneStaged(status, paths);
    // A file that was only taken out of git is still on disk, and must not be added again.
    const toAdd = paths.filter((path) => fromDisk && status.staged.get(path) !== 'deleted');
    await addFiles(context, copy, toAdd);

    const line = headBranch(draft);
    const committed = await entriesAt(repository.objects, await treeOf(repository, line.tip), paths);
    const edits = new Map([...(await copy.staged(paths))].filter(([path, to]) => !sameEntry(committed.get(path), to)));
    const left = intent.files ? { edited: [], loose: [] } : leftOut(status, new Set(toAdd));
    const offers = widerOffers(intent, left);
    if (edits.size === 0) {
      if (offers.length === 0) throw new Refusal('There is nothing to commit.', 'Say "status" to see where you stand.');
      throw new RefusalWithOffers(
        'Nothing is staged, so there is nothing to commit yet.',
        'I can stage and commit in one go.',
        offers,
      );
    }
    const message = intent.message?.trim();
    if (!message) {
      const blocks = [list('It will hold:', capped([...edits.keys()], MOST_FILES))];
      throw new Question('What should the commit message be?', [], { asks: 'message', blocks });
    }
    await commitEdits(context, line, edits, message);
    if (!(await inProgress(draft))) {
      const record = new GitFiles(context, copy);
      await rememberResolutions(context, copy, record);
      await record.replace();
    }

    const outside = [...left.edited, ...left.loose];
    if (outside.length > 0) report.note(`Not in this commit: the changes in ${joined(outside)}`);
    const isAdrift = !line.ref && !(await inProgress(draft));
    if (isAdrift) report.note('You are on no branch, so this commit is easy to lose until you make one for it.');
    const subject = shortened(message.split('\n')[0] ?? '', 60);
    return {
      summary: `commit ${describeFiles([...edits.keys()])} to ${line.name} as "${subject}"`,
      commands: commandsFor(intent, { status, paths, toAdd, message }),
      offers,
      afterwards: isAdrift
        ? [{ label: 'Make a branch here', instead: [{ name: 'create_branch', switchTo: true }] }]
        : [],
    };
  },

  atHome(intent) {
    const message = intent.message === undefined ? [] : ['-m', intent.message];
    const add = intent.untracked ? [git('add', ...pathsAtHome(intent))] : [];
    if (isSelective(intent)) return [...add, git('commit', ...message, ...pathsAtHome(intent))];
    return [...add, git('commit', ...(takesFromDisk(intent) ? ['--all'] : []), ...message)];
  },
};

/** Whether the request is for files as they are on disk, and not for what is staged. */
function takesFromDisk({ area, all, files, untracked }: Intent): boolean {
  return area ? area === 'unstaged' : Boolean(all || files) || untracked !== undefined;
}

/** A paused operation makes its own commit. Only a rebase that stopped for editing leaves room for another. */
async function leavePausedToContinue(context: Context, copy: WorkingCopy): Promise<void> {
  const { intent, draft } = context;
  const paused = await inProgress(draft);
  if (!paused || (paused === 'rebase' && (await new GitFiles(context, copy).read('rebase-merge/amend')))) return;
  const name = operationName(paused);
  const { files, except, untracked = files && true, message } = intent;
  const { unstaged } = await statusOf(draft, copy);
  const steps: Intent[] = [{ name: 'continue_operation' }];
  if (takesFromDisk(intent) && unstaged.size > 0)
    steps.unshift({ name: 'stage', files, except, untracked: untracked ?? false });
  const rewords = message !== undefined && paused === 'merge';
  if (rewords) steps.push({ name: 'reword', message, commits: [{ by: 'position', back: 0 }] });
  throw new Question(
    `A ${name} is in progress. Continuing it commits all that is staged, with ${rewords ? 'your message' : 'the message it already has'}.`,
    [
      { label: `Continue the ${name}`, instead: steps },
      { label: `Abort the ${name}`, instead: [{ name: 'abort_operation' }] },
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
  loose: RepoPath[];
}

function leftOut(status: Status, added: ReadonlySet<RepoPath>): LeftOut {
  return {
    edited: [...status.unstaged.keys()].filter((path) => !added.has(path)),
    loose: looseFiles(status).filter((path) => !added.has(path) && !status.staged.has(path)),
  };
}

function widerOffers(intent: Intent, { edited, loose }: LeftOut): Offer[] {
  const all = { ...intent, all: true, area: undefined };
  const offers: Offer[] = [];
  if (edited.length > 0 && !intent.all) offers.push({ label: 'Commit all changes to tracked files', instead: [all] });
  if (loose.length > 0 && intent.untracked === undefined) {
    const label = `Commit everything, with the ${counted(loose.length, 'untracked file')}`;
    offers.push({ label, instead: [{ ...all, untracked: true }] });
  }
  return offers;
}

function commandsFor(
  intent: Intent,
  { status, paths, toAdd, message }: { status: Status; paths: RepoPath[]; toAdd: RepoPath[]; message: string },
): string[] | undefined {
  if (hasSwap(status, paths) && (toAdd.length > 0 || isSelective(intent))) return undefined;
  const adding = new Set(toAdd);
  const fresh = toAdd.filter((path) => status.untracked.has(path));
  const add = fresh.length > 0 ? [git('add', ...pathspecs(fresh))] : [];
  if (!isSelective(intent) && intent.area !== 'unstaged')
    return [...add, git('commit', ...(toAdd.length > 0 ? ['--all'] : []), '-m', message)];
  // Given paths, git takes them from disk, which is wrong where only their staged part is wanted.
  if (paths.some((path) => !adding.has(path) && (status.unstaged.has(path) || status.untracked.has(path))))
    return undefined;
  return [...add, git('commit', '-m', message, ...pathspecs(paths))];
}
