import { isAncestor } from '../../../git/history.js';
import { abbreviated, branchRef, type ObjectId, shortId } from '../../../git/names.js';
import { branchOf, headBranch } from '../../../resolvers/branches.js';
import type { Context } from '../../../resolvers/context.js';
import { switchedFrom } from '../../../resolvers/moves.js';
import { type Offer, RefusalWithOffers } from '../../../resolvers/questions.js';
import { byRevision } from '../../../specs/kinds.js';
import { ago } from '../../../text/phrases.js';
import { Refusal } from '../../../text/problem.js';
import { git } from '../../../text/shell.js';
import { inProgress, operationName } from '../../../workspace/view/in-progress.js';
import type { WorkingCopy } from '../../../workspace/view/working-copy.js';
import { popNewestStash } from '../../files/unstash.js';
import type { Outcome } from '../../recipe.js';
import { reverseRef } from '../../reversal/refs.js';
import { commandsOn, moveCommands } from '../../shared/commands.js';
import { moveBranch, pointBranch, switchHead } from '../../shared/move-branch.js';
import { commitsToReplay, replay } from '../../shared/replay.js';
import { restoreStagedBlobs, stagedBlobs, TRY_EDITOR_OR_BACKUP, UNSTAGED_IS_GONE } from '../lost/staged-blobs.js';
import { undoReset } from '../return-after-reset.js';
import type { GitAction } from './action.js';
import { askIfShared } from './shared-history.js';

const FIND_CHANGES: Offer = {
  label: 'Look for uncommitted work that I lost',
  instead: [{ name: 'recover', args: { lost: 'changes' } }],
};

/** Undoes actions, given newest first. */
export async function undoGitActions(context: Context, actions: readonly GitAction[]): Promise<Outcome> {
  const paused = await inProgress(context.draft);
  if (paused) {
    const name = operationName(paused);
    throw new RefusalWithOffers(
      `A ${name} is in progress, so there is nothing finished to undo.`,
      'Aborting it puts things back.',
      [{ label: `Abort the ${name}`, instead: [{ name: 'abort_operation', args: {} }] }],
    );
  }
  const outcomes: Outcome[] = [];
  for (const action of actions) outcomes.push(await undoGitAction(context, action));
  const [only, second] = outcomes;
  return only && !second ? only : { summary: outcomes.map(({ summary }) => summary).join(', then ') };
}

function undoGitAction(context: Context, action: GitAction): Promise<Outcome> {
  if (action.kind === 'checkout') return switchBack(context, action);
  if (action.kind === 'stash') return popNewestStash(context, context.draft.workingCopy as WorkingCopy);
  return action.from === action.to ? undoResetToHead(context, action) : moveBack(context, action);
}

async function switchBack(context: Context, action: GitAction): Promise<Outcome> {
  const { draft } = context;
  const name = switchedFrom(action) ?? '';
  const head = draft.refs.has(branchRef(name)) ? branchRef(name) : action.from;
  if (head === draft.head)
    throw new RefusalWithOffers(
      'You are back where you were before your last checkout.',
      'If it overwrote edits, I can look for those.',
      [FIND_CHANGES],
    );
  await switchHead(context, head);
  const isBranch = head !== action.from;
  const command = isBranch ? git('switch', name) : git('switch', '--detach', abbreviated(action.from));
  return {
    summary: `undo the checkout and switch back to ${isBranch ? name : shortId(action.from)}`,
    commands: draft.workingCopy?.carried.size ? undefined : [command],
    offers: [FIND_CHANGES],
  };
}

/** A reset to HEAD moves no branch: all it can have taken is uncommitted work. */
async function undoResetToHead(context: Context, action: GitAction): Promise<Outcome> {
  const earlier = action.older.find(({ kind, from, to }) => kind === 'reset' && from && from !== to);
  const offers: Offer[] = earlier?.from
    ? [
        {
          label: `Go back to ${shortId(earlier.from)}, before you ${earlier.words}`,
          instead: [{ name: 'undo_commits', args: { at: byRevision(earlier.from), changes: 'discard' } }],
        },
      ]
    : [];
  const blobs = await stagedBlobs(context);
  if (blobs.length > 0) return { ...(await restoreStagedBlobs(context, blobs)), offers };
  throw new RefusalWithOffers(
    `Your last reset, ${ago(action.time)}, took no commits away. If it only unstaged files, your edits are still in them. If it was a hard reset: ${UNSTAGED_IS_GONE}`,
    TRY_EDITOR_OR_BACKUP,
    [...offers, { label: 'Show the status', instead: [{ name: 'status', args: {} }] }],
  );
}

async function moveBack(context: Context, action: GitAction): Promise<Outcome> {
  const { draft, repository, report } = context;
  const { kind, from, to } = action;
  const branch = action.branch.ref ? branchOf(draft, action.branch.ref) : headBranch(draft);
  const name = operationName(kind);
  const tip = branch.tip as ObjectId;
  if (tip === from || ((await isAncestor(repository, from, tip)) && !(await isAncestor(repository, from, to))))
    throw new Refusal(
      `${branch.name} has everything that it had before the ${name} again.`,
      'Say "log" to see the history.',
    );
  await askIfShared(context, action);

  report.note(`That was ${ago(action.time)}, when ${action.isSomeoneElses ? 'someone' : 'you'} ${action.words}`);
  const target = (await withLaterCommits(context, action, tip)) as ObjectId;
  const summary = `undo the ${name} on ${branch.name}, back to ${shortId(from)}`;
  const revision = abbreviated(target);
  if (branch.checkedOut && (kind === 'amend' || kind === 'commit') && (await isAncestor(repository, to, tip))) {
    pointBranch(context, branch, target);
    return {
      summary: `${summary}, and keep its changes staged`,
      commands: target === from ? [git('reset', '--soft', revision)] : undefined,
    };
  }
  // With no commits since, the undo is one move to a commit that exists already.
  const isPlain = tip === to;
  if (kind === 'reset' && branch.checkedOut) {
    const { commands, wasHard } = await undoReset(context, branch, target);
    return { summary, commands: isPlain ? commands : undefined, ...(wasHard && (await noteUncommittedLoss(context))) };
  }
  await moveBranch(context, branch, target);
  const rebase = [git('rebase', '--rebase-merges', '--onto', abbreviated(from), abbreviated(to))];
  const commands = isPlain
    ? await moveCommands(context, branch, revision)
    : draft.workingCopy
      ? undefined
      : await commandsOn(context, branch, rebase);
  const isSeveral = isPlain && action.count > 1;
  const onlyLast: Offer = {
    label: 'Undo only the last of those commits',
    instead: [{ name: 'undo_commits', args: { branch: branch.name, commits: { count: 1 }, changes: 'discard' } }],
  };
  return { summary, commands, offers: isSeveral ? [onlyLast] : [] };
}

async function withLaterCommits(
  context: Context,
  { branch, from, to }: GitAction,
  tip: ObjectId,
): Promise<ObjectId | null> {
  if (branch.ref) return reverseRef(context, { key: branch.ref, from, to });
  const steps = (await commitsToReplay(context, [tip], [to])).map((commit) => ({ commit }));
  if (steps.length === 0) return from;
  context.report.note('I carry the commits made since along, on top.');
  const names = { ours: 'HEAD as it was', theirs: 'the later work' };
  return (await replay(context, { steps, onto: new Map([[to, from]]), names })).tip;
}

async function noteUncommittedLoss(context: Context): Promise<Pick<Outcome, 'offers' | 'afterwards'>> {
  const anyStaged = (await stagedBlobs(context)).length > 0;
  context.report.note(
    `This brings back everything that was committed. ${UNSTAGED_IS_GONE}${anyStaged ? ' I did find files that were staged, and can bring those back next.' : ''}`,
  );
  return anyStaged
    ? {
        afterwards: [
          { label: 'Bring back the files that were staged', instead: [{ name: 'recover', args: { lost: 'changes' } }] },
        ],
      }
    : {};
}
