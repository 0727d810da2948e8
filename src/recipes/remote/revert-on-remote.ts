import { shortName } from '../../git/names.js';
import { type BranchWithCommits, branchOf } from '../../resolvers/branches.js';
import { describeCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { describeCommits } from '../../resolvers/selection.js';
import { isOwnRef } from '../../resolvers/which-remote.js';
import { joined } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import type { RemoteBranch } from '../../workspace/view/remotes.js';
import type { Outcome } from '../recipe.js';
import { type CommitToRevert, revertCommands, revertSteps } from '../shared/added-commits.js';
import { commandsOn } from '../shared/commands.js';
import { moveBranch } from '../shared/move-branch.js';
import { replay } from '../shared/replay.js';
import { pushCommand, refspecFor } from './push-rules.js';

/** A branch on a remote, and the same in the form that resolvers of commits take. */
export interface PushedBranch {
  remoteBranch: RemoteBranch;
  branch: BranchWithCommits;
}

export function noteLocalBranchStays({ draft, report }: Context, branch: RemoteBranch): void {
  if (!isOwnRef(branch) && draft.refs.has(branch.ref)) report.note(`Your own ${shortName(branch.ref)} stays as it is.`);
}

/** Reverts on top of what the remote has, so that no unpushed commit goes along. A local branch at the same commit moves too. */
export async function revertOnRemote(
  context: Context,
  { remoteBranch, branch }: PushedBranch,
  added: readonly CommitToRevert[],
): Promise<Outcome> {
  const { draft, report } = context;
  const commits = added.map(({ commit }) => commit);
  const { tip, emptied } = await replay(context, {
    steps: await revertSteps(context, added),
    onto: branch.tip,
    names: { ours: branch.name, theirs: 'the revert' },
  });
  const what = describeCommits(branch, commits);
  const kept = added.filter(({ mainline }) => mainline > 1).map(({ commit }) => describeCommit(commit));
  if (kept.length > 0)
    report.note(`Of ${joined(kept)}, I cancel the side that was pushed, and keep what ${branch.name} had before.`);
  if (tip === branch.tip)
    throw new Refusal(`${branch.name} no longer has the changes of ${what}`, 'Say "log" to see what undid them.');
  const own = branchOf(draft, remoteBranch.ref);
  draft.setRemoteRef(remoteBranch.remote, remoteBranch.ref, branch.tip, tip);
  const outcome = {
    summary: `revert ${what} on ${branch.name}, and push the revert`,
    focus: commits.map(({ id }) => id),
  };
  if (own.tip !== branch.tip) {
    if (own.tip) report.note(`Your own ${shortName(remoteBranch.ref)} stays as it is. Pull to get the revert.`);
    return outcome;
  }
  await moveBranch(context, own, tip);
  const reverts = revertCommands(
    context,
    added.filter(({ commit }) => !emptied.includes(commit)),
  );
  const push = isOwnRef(remoteBranch)
    ? []
    : [pushCommand(draft, remoteBranch.remote, [refspecFor(draft, own, remoteBranch)])];
  return { ...outcome, commands: [...(await commandsOn(context, own, reverts)), ...push] };
}
