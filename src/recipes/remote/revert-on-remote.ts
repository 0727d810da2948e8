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
import { type Added, revertCommands, revertSteps } from '../shared/added-commits.js';
import { commandsOn } from '../shared/commands.js';
import { moveBranch } from '../shared/move-branch.js';
import { replay } from '../shared/replay.js';
import { pushCommand, refspecFor } from './push-rules.js';

/** A branch on a remote, and the same in the form that resolvers of commits take. */
export interface PushedBranch {
  branch: RemoteBranch;
  line: BranchWithCommits;
}

export function noteLocalBranchStays({ draft, report }: Context, branch: RemoteBranch): void {
  if (!isOwnRef(branch) && draft.refs.has(branch.ref)) report.note(`Your own ${shortName(branch.ref)} stays as it is.`);
}

/** Reverts on top of what the remote has, so that no unpushed commit goes along. A local branch at the same commit moves too. */
export async function revertOnRemote(
  context: Context,
  { branch, line }: PushedBranch,
  added: readonly Added[],
): Promise<Outcome> {
  const { draft, report } = context;
  const commits = added.map(({ commit }) => commit);
  const { tip, emptied } = await replay(context, {
    steps: await revertSteps(context, added),
    onto: line.tip,
    names: { ours: line.name, theirs: 'the revert' },
  });
  const what = describeCommits(line, commits);
  const kept = added.filter(({ mainline }) => mainline > 1).map(({ commit }) => describeCommit(commit));
  if (kept.length > 0)
    report.note(`Of ${joined(kept)}, I cancel the side that was pushed, and keep what ${line.name} had before.`);
  if (tip === line.tip)
    throw new Refusal(`${line.name} no longer has the changes of ${what}`, 'Say "log" to see what undid them.');
  const own = branchOf(draft, branch.ref);
  draft.setRemoteRef(branch.remote, branch.ref, line.tip, tip);
  const outcome = {
    summary: `revert ${what} on ${line.name}, and push the revert`,
    focus: commits.map(({ id }) => id),
  };
  if (own.tip !== line.tip) {
    if (own.tip) report.note(`Your own ${shortName(branch.ref)} stays as it is. Pull to get the revert.`);
    return outcome;
  }
  await moveBranch(context, own, tip);
  const reverts = revertCommands(
    context,
    added.filter(({ commit }) => !emptied.includes(commit)),
  );
  const push = isOwnRef(branch) ? [] : [pushCommand(draft, branch.remote, [refspecFor(draft, own, branch)])];
  return { ...outcome, commands: [...(await commandsOn(context, own, reverts)), ...push] };
}
