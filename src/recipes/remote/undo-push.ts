import { type Commit, readCommit, readCommits } from '../../git/commits.js';
import { isAncestor, listCommits } from '../../git/history.js';
import { abbreviated, isBranch, type ObjectId, shortName } from '../../git/names.js';
import { askWhichRef, type BranchWithCommits, branchToChange, findBranch } from '../../resolvers/branches.js';
import { byId, describeCommit, findCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { decide, Question, RefusalWithOffers } from '../../resolvers/questions.js';
import { remoteRefs, remoteTip } from '../../resolvers/remote-refs.js';
import { areAtTip, describeCommits, requireOnBranch, selectCommits } from '../../resolvers/selection.js';
import { placeOf } from '../../resolvers/which-remote.js';
import { counted } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { commitsIn } from '../../translation/selections.js';
import type { RemoteBranch } from '../../workspace/view/remotes.js';
import type { Outcome, Recipe } from '../recipe.js';
import { addedSince, againstFirstParents, parentOf } from '../shared/added-commits.js';
import { requireParentsKnown } from '../shared/replay.js';
import { destinationOf, remoteBranchNamed } from './destination.js';
import { leaseFlag } from './forcing.js';
import { lastPush } from './last-push.js';
import { pushCommand } from './push-rules.js';
import { putBack } from './put-back.js';
import { type Pushed, revertOnRemote } from './revert-on-remote.js';

export const undoPush: Recipe = {
  async plan(context) {
    const pushed = await pushedBranch(context);
    const outcome = await takeBack(context, pushed);
    const { target } = context.intent;
    return target ? redirect(context, pushed, target, outcome) : outcome;
  },
};

async function pushedBranch(context: Context): Promise<Pushed> {
  const { intent, draft } = context;
  const isOnlyThere = !draft.hosted && intent.branch && !findBranch(draft, intent.branch);
  let branch = isOnlyThere
    ? remoteBranchNamed(context, intent.branch ?? '')
    : destinationOf(context, await branchToChange(context, context.intent.branch));
  const there = await remoteRefs(context, branch.remote);
  if (isOnlyThere && !there.has(branch.ref)) {
    const ref = askWhichRef(
      context,
      shortName(branch.ref),
      [...there.keys()].filter(isBranch),
      `branch on ${branch.remote}`,
    );
    branch = draft.remotes.branch(branch.remote, ref);
  }
  const tip = await remoteTip(context, branch.remote, branch.ref);
  if (tip) return { branch, line: { ref: branch.tracking, name: placeOf(branch), tip, checkedOut: false } };
  throw new Refusal(
    `There is no push to undo: ${branch.remote} has no branch called ${shortName(branch.ref)}`,
    'Name the branch that was pushed to.',
  );
}

async function takeBack(context: Context, pushed: Pushed): Promise<Outcome> {
  const { intent, repository } = context;
  const { branch, line } = pushed;
  // Only a hosted clone has the record, and the second approver, that putting back a protected branch takes.
  const mayPutBack = context.draft.hosted || !isProtected(context, branch);
  if (intent.at?.by === 'revision' && intent.force && mayPutBack) {
    const forced = await lastPush(context, branch);
    // The host may have told us of a commit that we have yet to fetch.
    if (forced?.from && forced.from === intent.at.text) return putBack(context, pushed, forced.from, forced.to);
    const { id } = await findCommit(context, line, intent.at);
    if (!(await isAncestor(repository, id, line.tip))) return putBack(context, pushed, id);
  }
  if (intent.at) return goBack(context, pushed, (await findCommit(context, line, intent.at)).id);
  if (intent.count !== undefined || intent.commits || intent.range || intent.unpushed || intent.all) {
    const commits = await selectCommits(context, line, commitsIn(context.intent));
    await requireOnBranch(context, line, commits);
    const oldest = commits.at(-1) as Commit;
    requireParentsKnown(context, oldest);
    const base = areAtTip(line, commits) ? await baseUnder(context, pushed, commits) : undefined;
    return base ? goBack(context, pushed, base) : revertOnRemote(context, pushed, againstFirstParents(commits));
  }

  const push = await lastPush(context, branch);
  if (!push) throw noRecord(context, line);
  if (push.from && push.isForced && mayPutBack) return putBack(context, pushed, push.from, push.to);
  if (push.from && push.to !== line.tip && !intent.force) {
    const canRevert =
      (await isAncestor(repository, push.from, push.to)) && (await isAncestor(repository, push.to, line.tip));
    if (canRevert && (isProtected(context, branch) || decideOnLaterWork(context, line) === 'revert'))
      return revertOnRemote(context, pushed, await addedSince(context, push.from, push.to));
  }
  if (push.to !== line.tip)
    context.report.note(`${line.name} has been pushed to again since, and that is taken back too.`);
  return push.from ? goBack(context, pushed, push.from) : unpublish(context, pushed);
}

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
 * Where the branch goes without its newest commits. If they came in one push that was merged by a pull, their first
 * parents lead away from what the remote had, and following those would take the others' work off instead.
 */
async function baseUnder(
  context: Context,
  { branch, line }: Pushed,
  commits: readonly Commit[],
): Promise<ObjectId | undefined> {
  const [first] = commits.at(-1)?.parents ?? [];
  const old = commits.some(({ parents }) => parents.length > 1) && (await lastPush(context, branch))?.from;
  if (!old || !(await context.repository.objects.info(old))) return first;
  const isChosen = (id: ObjectId | undefined): boolean => commits.some((commit) => commit.id === id);
  const turn = (await addedSince(context, old, line.tip)).find(({ mainline }) => mainline > 1);
  if (!turn || !isChosen(turn.commit.id)) return first;
  const reachesFurther = await isAncestor(context.repository, (commits.at(-1) as Commit).id, old);
  return reachesFurther ? first : parentOf(turn);
}

async function goBack(context: Context, pushed: Pushed, to: ObjectId): Promise<Outcome> {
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
  if (!draft.hosted && draft.refs.has(branch.ref)) report.note(`Your own ${shortName(branch.ref)} stays as it is.`);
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

function cannotRewind({ branch, line }: Pushed, to: ObjectId, point: string): RefusalWithOffers {
  return new RefusalWithOffers(
    `${line.name} is protected, and putting it back to ${point} would rewrite it.`,
    'Keep that commit on a branch and merge it in, or ask an admin to reset the branch on the host.',
    [
      {
        label: 'Keep it on a new branch',
        instead: [{ name: 'create_branch', newName: `old-${shortName(branch.ref)}`, at: byId(to) }],
      },
    ],
  );
}

function unpublish({ draft, report }: Context, { branch, line }: Pushed): Outcome {
  draft.setRemoteRef(branch.remote, branch.ref, line.tip, null);
  if (draft.refs.has(branch.ref)) report.note(`Your own ${shortName(branch.ref)} stays as it is.`);
  return {
    summary: `delete ${line.name}, which your last push made`,
    commands: [pushCommand(draft, branch.remote, ['--delete', branch.ref])],
    offers: [
      { label: 'Take off only the last commit instead', instead: [{ name: 'undo_push', branch: line.name, count: 1 }] },
    ],
  };
}

function noRecord({ intent }: Context, line: BranchWithCommits): Question {
  const takingOff = (count: number): Question['offers'][number] => ({
    label: `Take back the last ${count === 1 ? 'commit' : counted(count, 'commit')}`,
    instead: [{ ...intent, branch: line.name, force: undefined, count }],
  });
  return new Question(
    `I have no record of where ${line.name} was before ${intent.force ? 'a force-push' : 'its last push'}.\nName the commit to go back to, or say how many commits to take back.`,
    [
      ...(intent.force ? [] : [1, 2, 3].map(takingOff)),
      { label: `Show the history of ${line.name}`, instead: [{ name: 'log', branch: line.name }] },
    ],
  );
}

/** For "I pushed to main instead of topic": the commits also go where they were meant to. */
async function redirect(context: Context, { branch, line }: Pushed, name: string, outcome: Outcome): Promise<Outcome> {
  const { draft, repository } = context;
  const meant = remoteBranchNamed(context, name, branch.remote);
  const there = await remoteTip(context, meant.remote, meant.ref);
  if (meant.ref === branch.ref || (there && !(await isAncestor(repository, there, line.tip)))) {
    context.report.note(
      `I leave ${placeOf(meant)} alone, as it has commits of its own. Cherry-pick what belongs there.`,
    );
    return outcome;
  }
  if (there === line.tip) return outcome;
  draft.setRemoteRef(meant.remote, meant.ref, there, line.tip);
  return {
    ...outcome,
    summary: `${outcome.summary}, and push the commits to ${placeOf(meant)} instead`,
    commands: outcome.commands && [
      ...outcome.commands,
      pushCommand(draft, meant.remote, [`${abbreviated(line.tip)}:${meant.ref}`]),
    ],
  };
}
