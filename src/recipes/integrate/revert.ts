import type { PullRequest } from '../../forge/forge.js';
import { isAncestor } from '../../git/history.js';
import type { BranchWithCommits } from '../../resolvers/branches.js';
import { branchToChange, requireCommits } from '../../resolvers/branches.js';
import { findCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { requireUpToDate } from '../../resolvers/pull-requests/branch.js';
import { pullRequestCommits } from '../../resolvers/pull-requests/commits.js';
import { describeCommits, requireOnBranch, selectCommits } from '../../resolvers/selection.js';
import type { CommitSelection, NamedPullRequest } from '../../specs/kinds.js';
import { byRevision } from '../../specs/kinds.js';
import type { Args } from '../../specs/specs.js';
import { counted, notHonoured } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import type { Handler } from '../recipe.js';
import type { CommitToRevert } from '../shared/added-commits.js';
import {
  addedSince,
  againstFirstParents,
  followsFirstParents,
  revertCommands,
  revertSteps,
  usesRevertReference,
} from '../shared/added-commits.js';
import { commandsOn } from '../shared/commands.js';
import { moveBranch } from '../shared/move-branch.js';
import { replay } from '../shared/replay.js';
import { notMerged, selectionOf } from './pull-request.js';

export const revert: Handler<'revert'> = async (context, args) => {
  const { draft, report } = context;
  const { message, pullRequest } = args;
  const { branch: branchName, commits: selection } = pullRequest
    ? await fromPullRequest(context, pullRequest, args)
    : args;
  const branch = requireCommits(await branchToChange(context, branchName));
  const added = await commitsToRevert(context, branch, selection);
  const commits = added.map(({ commit }) => commit);
  const { tip, emptied } = await replay(context, {
    steps: await revertSteps(context, added, message),
    onto: branch.tip,
    names: { ours: branch.name, theirs: 'the revert' },
    // Git's to-do list has one mainline for all its steps.
    pause: followsFirstParents(added) || added.length === 1 ? { operation: 'revert', branch } : undefined,
  });
  if (tip === branch.tip)
    throw new Refusal(
      `There is nothing to revert: ${branch.name} no longer has the changes of ${describeCommits(branch, commits)}`,
      'Say "log" to see what undid them.',
    );
  await moveBranch(context, branch, tip);

  const reverted = added.filter(({ commit }) => !emptied.includes(commit));
  if (reverted.some(({ commit }) => commit.parents.length > 1))
    report.note('Git will still count the merged commits as merged. To bring them back later, revert this revert.');
  if (message === undefined && usesRevertReference(draft))
    report.note(notHonoured('revert.reference', "the message has git's usual form."));
  const what = describeCommits(
    branch,
    reverted.map(({ commit }) => commit),
  );
  return {
    summary:
      reverted.length === 1
        ? `add a commit to ${branch.name} that reverts ${what}`
        : `add ${counted(reverted.length, 'commit')} to ${branch.name} that revert ${what}`,
    commands: await commandsOn(context, branch, revertCommands(context, reverted, message)),
    focus: commits.map(({ id }) => id),
  };
};

async function fromPullRequest(
  context: Context,
  pullRequest: NamedPullRequest,
  args: Args<'revert'>,
): Promise<{ branch: string; commits: CommitSelection }> {
  const pull = await pullRequestCommits(context, pullRequest, { branch: args.branch, onUnmerged: refuseUnmerged });
  const commits = selectionOf(context, pull, args.commits);
  const branch = args.branch ?? pull.base;
  await requireUpToDate(context, branch, pull.number, pull.commits[0].id);
  return { branch, commits };
}

function refuseUnmerged(pull: PullRequest): never {
  throw new Refusal(
    `${notMerged(pull)}, so there is nothing of it to revert on ${pull.base}`,
    pull.state === 'open'
      ? `To withdraw it, close it at ${pull.url}`
      : 'Check the number, or name the commits that you mean.',
  );
}

async function commitsToRevert(
  context: Context,
  branch: BranchWithCommits,
  selection: CommitSelection = {},
): Promise<CommitToRevert[]> {
  const throughMerge = await rangeThroughSecondParent(context, branch, selection);
  if (throughMerge) return throughMerge;
  const commits = await selectCommits(context, branch, selection);
  await requireOnBranch(context, branch, commits);
  return againstFirstParents(commits);
}

/** The commits of a range whose start is reached only through a merge's second parent, as after a pull that merged. */
async function rangeThroughSecondParent(
  context: Context,
  branch: BranchWithCommits,
  { range, ...limits }: CommitSelection,
): Promise<CommitToRevert[] | undefined> {
  const { repository, report } = context;
  if (!range || range.inclusive) return undefined;
  const from = await findCommit(context, branch, range.from);
  const to = await findCommit(context, branch, range.to ?? byRevision(branch.tip));
  const added = (await isAncestor(repository, from.id, to.id)) ? await addedSince(context, from.id, to.id) : [];
  if (followsFirstParents(added)) return undefined;
  if (Object.values(limits).some((limit) => limit !== undefined))
    throw new Refusal(
      'That range starts on the side that a merge brought in, so I can only revert all of it.',
      'Ask for the whole range, or name the commits one by one.',
    );
  await requireOnBranch(context, branch, [to]);
  report.discussed.commit = to.id;
  return added;
}
