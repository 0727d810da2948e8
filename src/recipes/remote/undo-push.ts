import { type Commit, readCommit, readCommits } from '../../git/commits.js';
import { isAncestor, listCommits } from '../../git/history.js';
import { abbreviated, type ObjectId, shortName } from '../../git/names.js';
import { type BranchWithCommits, branchToChange, findBranch } from '../../resolvers/branches.js';
import { describeCommit, findCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import type { Offer } from '../../resolvers/questions.js';
import { decide, Question, RefusalWithOffers } from '../../resolvers/questions.js';
import { remoteTip } from '../../resolvers/remote-refs.js';
import { areAtTip, describeCommits, requireOnBranch, selectCommits } from '../../resolvers/selection.js';
import { trackingName, whichRemote } from '../../resolvers/which-remote.js';
import { byRevision } from '../../specs/kinds.js';
import type { Args } from '../../specs/specs.js';
import { counted } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import type { RemoteBranch } from '../../workspace/view/remotes.js';
import type { Handler, Outcome } from '../recipe.js';
import { addedSince, againstFirstParents, parentOf } from '../shared/added-commits.js';
import { requireParentsKnown } from '../shared/replay.js';
import { destinationOf, existingOnRemote, refuseDetachedHead, remoteBranchNamed } from './destination.js';
import { leaseFlag } from './force-push.js';
import { lastPush } from './last-push.js';
import { pushCommand } from './push-rules.js';
import { noteLocalBranchStays, type PushedBranch, revertOnRemote } from './revert-on-remote.js';
import { undoForcePush } from './undo-force-push.js';

type UndoArgs = Args<'undo_push'>;

export const undoPush: Handler<'undo_push'> = async (context, args) => {
  if (args.at && args.commits)
    throw new Refusal('That names both commits to take back and a commit to go back to.', 'Ask for one of the two.');
  const pushed = await withTip(context, await branchPushedTo(context, args), args.force);
  const outcome = await takeBack(context, pushed, args);
  return args.target ? pushToIntended(context, pushed, args.target, outcome) : outcome;
};

async function branchPushedTo(context: Context, { branch: name, remote }: UndoArgs): Promise<RemoteBranch> {
  const { draft } = context;
  if (!draft.workingCopy || !name || findBranch(draft, name)) {
    const branch = await branchToChange(context, name);
    // Without a checkout the branch is the remote's already, and git's push settings do not apply.
    if (!draft.workingCopy && branch.ref) return draft.remotes.branch(whichRemote(context, remote), branch.ref);
    return destinationOf(context, branch, remote) ?? refuseDetachedHead();
  }
  return existingOnRemote(context, remoteBranchNamed(context, name, remote));
}

async function withTip(context: Context, branch: RemoteBranch, force?: boolean): Promise<PushedBranch> {
  const tip = await remoteTip(context, branch.remote, branch.ref, force);
  if (tip)
    return {
      remoteBranch: branch,
      branch: { ref: branch.tracking, name: trackingName(branch), tip, checkedOut: false },
    };
  throw new Refusal(
    `There is no push to undo: ${branch.remote} has no branch called ${shortName(branch.ref)}`,
    'Name the branch that was pushed to.',
  );
}

async function takeBack(
  context: Context,
  pushed: PushedBranch,
  { at, commits: selection, force }: UndoArgs,
): Promise<Outcome> {
  const { repository } = context;
  const { remoteBranch, branch } = pushed;
  const mayPutBack = mayForce(context, remoteBranch);
  if (at?.by === 'revision' && force && mayPutBack) {
    const forced = await lastPush(context, remoteBranch, force);
    // The host may have told us of a commit that we have yet to fetch.
    if (forced?.from && forced.from === at.text) return undoForcePush(context, pushed, forced.from, forced.to);
    const { id } = await findCommit(context, branch, at);
    if (!(await isAncestor(repository, id, branch.tip))) return undoForcePush(context, pushed, id);
  }
  if (at) return rewind(context, pushed, (await findCommit(context, branch, at)).id);
  if (selection) {
    const commits = await selectCommits(context, branch, selection);
    await requireOnBranch(context, branch, commits);
    const oldest = commits.at(-1) as Commit;
    requireParentsKnown(context, oldest);
    const base = areAtTip(branch, commits) ? await rewindPoint(context, pushed, commits, force) : undefined;
    return base ? rewind(context, pushed, base) : revertOnRemote(context, pushed, againstFirstParents(commits));
  }

  const push = await lastPush(context, remoteBranch, force);
  if (!push) throw noRecord(branch, force);
  if (push.from && push.isForced && mayPutBack) return undoForcePush(context, pushed, push.from, push.to);
  if (push.from && push.to !== branch.tip && !force) {
    const canRevert =
      (await isAncestor(repository, push.from, push.to)) && (await isAncestor(repository, push.to, branch.tip));
    if (canRevert && (isProtected(context, remoteBranch) || decideOnLaterWork(context, branch) === 'revert'))
      return revertOnRemote(context, pushed, await addedSince(context, push.from, push.to));
  }
  if (push.to !== branch.tip)
    context.report.note(`${branch.name} has been pushed to again since, and that is taken back too.`);
  return push.from ? rewind(context, pushed, push.from) : deletePushedBranch(context, pushed);
}

/** Forcing a protected branch takes the record of the remote and the second approver that only a hosted clone has. */
const mayForce = (context: Context, branch: RemoteBranch): boolean =>
  context.draft.hosted || !isProtected(context, branch);

const isProtected = ({ draft }: Context, { remote, ref }: RemoteBranch): boolean =>
  draft.remotes.isProtected(remote, ref);

function decideOnLaterWork(context: Context, branch: BranchWithCommits): 'revert' | 'rewind' {
  return decide(context, `later:${branch.ref}`, {
    text: `Someone has pushed to ${branch.name} since you did. Putting it back would drop their work too.`,
    options: [
      { label: 'Revert only what I pushed', value: 'revert' },
      { label: `Put ${branch.name} back anyway`, value: 'rewind' },
    ],
  });
}

/**
 * Where the branch goes without its newest commits: usually the first parent of the oldest. But if they include a
 * pull's merge, the remote's old history is on its second parent, and the first would drop other people's work.
 */
async function rewindPoint(
  context: Context,
  { remoteBranch, branch }: PushedBranch,
  commits: readonly Commit[],
  force?: boolean,
): Promise<ObjectId | undefined> {
  const [first] = commits.at(-1)?.parents ?? [];
  const old = commits.some(({ parents }) => parents.length > 1) && (await lastPush(context, remoteBranch, force))?.from;
  if (!old || !(await context.repository.objects.info(old))) return first;
  const isChosen = (id: ObjectId | undefined): boolean => commits.some((commit) => commit.id === id);
  const pullMerge = (await addedSince(context, old, branch.tip)).find(({ mainline }) => mainline > 1);
  if (!pullMerge || !isChosen(pullMerge.commit.id)) return first;
  const reachesFurther = await isAncestor(context.repository, (commits.at(-1) as Commit).id, old);
  return reachesFurther ? first : parentOf(pullMerge);
}

async function rewind(context: Context, pushed: PushedBranch, to: ObjectId): Promise<Outcome> {
  const { draft, repository, report } = context;
  const { remoteBranch, branch } = pushed;
  const point = describeCommit(await readCommit(repository, to));
  if (to === branch.tip)
    throw new Refusal(`${branch.name} is already at ${point}`, 'Say "what happened?" to see where it has been.');
  const leaving = await addedSince(context, to, branch.tip);
  if (leaving.length > 0 && isProtected(context, remoteBranch)) {
    if (!(await isAncestor(repository, to, branch.tip))) throw cannotRewind(pushed, to, point);
    report.note(`${branch.name} is protected: others build on it, so I revert instead of rewriting its history.`);
    return revertOnRemote(context, pushed, leaving);
  }
  draft.setRemoteRef(remoteBranch.remote, remoteBranch.ref, branch.tip, to);
  noteLocalBranchStays(context, remoteBranch);
  const regained = await listCommits(repository, { from: [to], not: [branch.tip] });
  const effect =
    regained.length > 0
      ? `which brings back ${counted(regained.length, 'commit')}`
      : `which takes off ${describeCommits(branch, await readCommits(repository, await listCommits(repository, { from: [branch.tip], not: [to] })))}`;
  return {
    summary: `put ${branch.name} back to ${point}, ${effect}`,
    commands: [
      pushCommand(
        draft,
        remoteBranch.remote,
        [`${abbreviated(to)}:${remoteBranch.ref}`],
        [leaseFlag(remoteBranch.ref, branch.tip)],
      ),
    ],
  };
}

function cannotRewind({ remoteBranch, branch }: PushedBranch, to: ObjectId, point: string): RefusalWithOffers {
  return new RefusalWithOffers(
    `${branch.name} is protected, and putting it back to ${point} would rewrite it.`,
    'Keep that commit on a branch and merge it in, or ask an admin to reset the branch on the host.',
    [
      {
        label: 'Keep it on a new branch',
        instead: [
          { name: 'create_branch', args: { newName: `old-${shortName(remoteBranch.ref)}`, at: byRevision(to) } },
        ],
      },
    ],
  );
}

function deletePushedBranch(context: Context, { remoteBranch, branch }: PushedBranch): Outcome {
  const { draft } = context;
  draft.setRemoteRef(remoteBranch.remote, remoteBranch.ref, branch.tip, null);
  noteLocalBranchStays(context, remoteBranch);
  return {
    summary: `delete ${branch.name}, which your last push made`,
    commands: [pushCommand(draft, remoteBranch.remote, ['--delete', remoteBranch.ref])],
    offers: [
      {
        label: 'Take off only the last commit instead',
        instead: [{ name: 'undo_push', args: { branch: branch.name, commits: { count: 1 } } }],
      },
    ],
  };
}

function noRecord(branch: BranchWithCommits, force?: boolean): Question {
  const takingOff = (count: number): Offer => ({
    label: `Take back the last ${count === 1 ? 'commit' : counted(count, 'commit')}`,
    with: { branch: branch.name, commits: { count } },
  });
  return new Question(
    `I have no record of where ${branch.name} was before ${force ? 'a force-push' : 'its last push'}.\nName the commit to go back to, or say how many commits to take back.`,
    [
      ...(force ? [] : [1, 2, 3].map(takingOff)),
      { label: `Show the history of ${branch.name}`, instead: [{ name: 'log', args: { branch: branch.name } }] },
    ],
  );
}

/** For "I pushed to main instead of topic": the commits also go where they were meant to. */
async function pushToIntended(
  context: Context,
  { remoteBranch, branch }: PushedBranch,
  name: string,
  outcome: Outcome,
): Promise<Outcome> {
  const { draft, repository } = context;
  const meant = remoteBranchNamed(context, name, undefined, remoteBranch.remote);
  const there = await remoteTip(context, meant.remote, meant.ref);
  if (meant.ref === remoteBranch.ref || (there && !(await isAncestor(repository, there, branch.tip)))) {
    context.report.note(
      `I leave ${trackingName(meant)} alone, as it has commits of its own. Cherry-pick what belongs there.`,
    );
    return outcome;
  }
  if (there === branch.tip) return outcome;
  draft.setRemoteRef(meant.remote, meant.ref, there, branch.tip);
  return {
    ...outcome,
    summary: `${outcome.summary}, and push the commits to ${trackingName(meant)} instead`,
    commands: outcome.commands && [
      ...outcome.commands,
      pushCommand(draft, meant.remote, [`${abbreviated(branch.tip)}:${meant.ref}`]),
    ],
  };
}
