import { type Commit, readCommit, readCommits } from '../../git/commits.js';
import { isAncestor, listCommits } from '../../git/history.js';
import { abbreviated, type ObjectId, shortName } from '../../git/names.js';
import { type BranchWithCommits, branchToChange, findBranch } from '../../resolvers/branches.js';
import { byId, describeCommit, findCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import type { Offer } from '../../resolvers/questions.js';
import { decide, Question, RefusalWithOffers } from '../../resolvers/questions.js';
import { remoteTip } from '../../resolvers/remote-refs.js';
import { areAtTip, describeCommits, requireOnBranch, selectCommits } from '../../resolvers/selection.js';
import { trackingName, whichRemote } from '../../resolvers/which-remote.js';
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
    const line = await branchToChange(context, name);
    // Without a checkout the branch is the remote's already, and git's push settings do not apply.
    if (!draft.workingCopy && line.ref) return draft.remotes.branch(whichRemote(context, remote), line.ref);
    return destinationOf(context, line, remote) ?? refuseDetachedHead();
  }
  return existingOnRemote(context, remoteBranchNamed(context, name, remote));
}

async function withTip(context: Context, branch: RemoteBranch, force?: boolean): Promise<PushedBranch> {
  const tip = await remoteTip(context, branch.remote, branch.ref, force);
  if (tip) return { branch, line: { ref: branch.tracking, name: trackingName(branch), tip, checkedOut: false } };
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
  const { branch, line } = pushed;
  const mayPutBack = mayForce(context, branch);
  if (at?.by === 'revision' && force && mayPutBack) {
    const forced = await lastPush(context, branch, force);
    // The host may have told us of a commit that we have yet to fetch.
    if (forced?.from && forced.from === at.text) return undoForcePush(context, pushed, forced.from, forced.to);
    const { id } = await findCommit(context, line, at);
    if (!(await isAncestor(repository, id, line.tip))) return undoForcePush(context, pushed, id);
  }
  if (at) return rewind(context, pushed, (await findCommit(context, line, at)).id);
  if (selection) {
    const commits = await selectCommits(context, line, selection);
    await requireOnBranch(context, line, commits);
    const oldest = commits.at(-1) as Commit;
    requireParentsKnown(context, oldest);
    const base = areAtTip(line, commits) ? await rewindPoint(context, pushed, commits, force) : undefined;
    return base ? rewind(context, pushed, base) : revertOnRemote(context, pushed, againstFirstParents(commits));
  }

  const push = await lastPush(context, branch, force);
  if (!push) throw noRecord(line, force);
  if (push.from && push.isForced && mayPutBack) return undoForcePush(context, pushed, push.from, push.to);
  if (push.from && push.to !== line.tip && !force) {
    const canRevert =
      (await isAncestor(repository, push.from, push.to)) && (await isAncestor(repository, push.to, line.tip));
    if (canRevert && (isProtected(context, branch) || decideOnLaterWork(context, line) === 'revert'))
      return revertOnRemote(context, pushed, await addedSince(context, push.from, push.to));
  }
  if (push.to !== line.tip)
    context.report.note(`${line.name} has been pushed to again since, and that is taken back too.`);
  return push.from ? rewind(context, pushed, push.from) : deletePushedBranch(context, pushed);
}

/** Forcing a protected branch takes the record of the remote and the second approver that only a hosted clone has. */
const mayForce = (context: Context, branch: RemoteBranch): boolean =>
  context.draft.hosted || !isProtected(context, branch);

const isProtected = ({ draft }: Context, { remote, ref }: RemoteBranch): boolean =>
  draft.remotes.isProtected(remote, ref);

function decideOnLaterWork(context: Context, line: BranchWithCommits): 'revert' | 'rewind' {
  return decide(context, `later:${line.ref}`, {
    text: `Someone has pushed to ${line.name} since you did. Putting it back would drop their work too.`,
    options: [
      { label: 'Revert only what I pushed', value: 'revert' },
      { label: `Put ${line.name} back anyway`, value: 'rewind' },
    ],
  });
}

/**
 * Where the branch goes without its newest commits: usually the first parent of the oldest. But if they include a
 * pull's merge, the remote's old history is on its second parent, and the first would drop other people's work.
 */
async function rewindPoint(
  context: Context,
  { branch, line }: PushedBranch,
  commits: readonly Commit[],
  force?: boolean,
): Promise<ObjectId | undefined> {
  const [first] = commits.at(-1)?.parents ?? [];
  const old = commits.some(({ parents }) => parents.length > 1) && (await lastPush(context, branch, force))?.from;
  if (!old || !(await context.repository.objects.info(old))) return first;
  const isChosen = (id: ObjectId | undefined): boolean => commits.some((commit) => commit.id === id);
  const pullMerge = (await addedSince(context, old, line.tip)).find(({ mainline }) => mainline > 1);
  if (!pullMerge || !isChosen(pullMerge.commit.id)) return first;
  const reachesFurther = await isAncestor(context.repository, (commits.at(-1) as Commit).id, old);
  return reachesFurther ? first : parentOf(pullMerge);
}

async function rewind(context: Context, pushed: PushedBranch, to: ObjectId): Promise<Outcome> {
  const { draft, repository, report } = context;
  const { branch, line } = pushed;
  const point = describeCommit(await readCommit(repository, to));
  if (to === line.tip)
    throw new Refusal(`${line.name} is already at ${point}`, 'Say "what happened?" to see where it has been.');
  const leaving = await addedSince(context, to, line.tip);
  if (leaving.length > 0 && isProtected(context, branch)) {
    if (!(await isAncestor(repository, to, line.tip))) throw cannotRewind(pushed, to, point);
    report.note(`${line.name} is protected: others build on it, so I revert instead of rewriting its history.`);
    return revertOnRemote(context, pushed, leaving);
  }
  draft.setRemoteRef(branch.remote, branch.ref, line.tip, to);
  noteLocalBranchStays(context, branch);
  const regained = await listCommits(repository, { from: [to], not: [line.tip] });
  const effect =
    regained.length > 0
      ? `which brings back ${counted(regained.length, 'commit')}`
      : `which takes off ${describeCommits(line, await readCommits(repository, await listCommits(repository, { from: [line.tip], not: [to] })))}`;
  return {
    summary: `put ${line.name} back to ${point}, ${effect}`,
    commands: [
      pushCommand(draft, branch.remote, [`${abbreviated(to)}:${branch.ref}`], [leaseFlag(branch.ref, line.tip)]),
    ],
  };
}

function cannotRewind({ branch, line }: PushedBranch, to: ObjectId, point: string): RefusalWithOffers {
  return new RefusalWithOffers(
    `${line.name} is protected, and putting it back to ${point} would rewrite it.`,
    'Keep that commit on a branch and merge it in, or ask an admin to reset the branch on the host.',
    [
      {
        label: 'Keep it on a new branch',
        instead: [{ name: 'create_branch', args: { newName: `old-${shortName(branch.ref)}`, at: byId(to) } }],
      },
    ],
  );
}

function deletePushedBranch(context: Context, { branch, line }: PushedBranch): Outcome {
  const { draft } = context;
  draft.setRemoteRef(branch.remote, branch.ref, line.tip, null);
  noteLocalBranchStays(context, branch);
  return {
    summary: `delete ${line.name}, which your last push made`,
    commands: [pushCommand(draft, branch.remote, ['--delete', branch.ref])],
    offers: [
      {
        label: 'Take off only the last commit instead',
        instead: [{ name: 'undo_push', args: { branch: line.name, commits: { count: 1 } } }],
      },
    ],
  };
}

function noRecord(line: BranchWithCommits, force?: boolean): Question {
  const takingOff = (count: number): Offer => ({
    label: `Take back the last ${count === 1 ? 'commit' : counted(count, 'commit')}`,
    with: { branch: line.name, commits: { count } },
  });
  return new Question(
    `I have no record of where ${line.name} was before ${force ? 'a force-push' : 'its last push'}.\nName the commit to go back to, or say how many commits to take back.`,
    [
      ...(force ? [] : [1, 2, 3].map(takingOff)),
      { label: `Show the history of ${line.name}`, instead: [{ name: 'log', args: { branch: line.name } }] },
    ],
  );
}

/** For "I pushed to main instead of topic": the commits also go where they were meant to. */
async function pushToIntended(
  context: Context,
  { branch, line }: PushedBranch,
  name: string,
  outcome: Outcome,
): Promise<Outcome> {
  const { draft, repository } = context;
  const meant = remoteBranchNamed(context, name, undefined, branch.remote);
  const there = await remoteTip(context, meant.remote, meant.ref);
  if (meant.ref === branch.ref || (there && !(await isAncestor(repository, there, line.tip)))) {
    context.report.note(
      `I leave ${trackingName(meant)} alone, as it has commits of its own. Cherry-pick what belongs there.`,
    );
    return outcome;
  }
  if (there === line.tip) return outcome;
  draft.setRemoteRef(meant.remote, meant.ref, there, line.tip);
  return {
    ...outcome,
    summary: `${outcome.summary}, and push the commits to ${trackingName(meant)} instead`,
    commands: outcome.commands && [
      ...outcome.commands,
      pushCommand(draft, meant.remote, [`${abbreviated(line.tip)}:${meant.ref}`]),
    ],
  };
}
