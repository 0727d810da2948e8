import type { Commit } from '../../git/commits.js';
import { isAncestor } from '../../git/history.js';
import type { BranchWithCommits } from '../../resolvers/branches.js';
import { branchToChange, requireCommits } from '../../resolvers/branches.js';
import { byId, findCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { describeCommits, requireOnBranch, selectCommits } from '../../resolvers/selection.js';
import { counted, notHonoured } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { commitsIn } from '../../translation/selections.js';
import type { Recipe } from '../recipe.js';
import type { Added } from '../shared/added-commits.js';
import {
  addedSince,
  againstFirstParents,
  citesByReference,
  followsFirstParents,
  revertCommands,
  revertSteps,
} from '../shared/added-commits.js';
import { commandsOn } from '../shared/commands.js';
import { moveBranch } from '../shared/move-branch.js';
import { replay } from '../shared/replay.js';

export const revert: Recipe = {
  async plan(context) {
    const { intent, draft, report } = context;
    const line = requireCommits(await branchToChange(context, context.intent.branch));
    const added = (await rangeBehindSecondParent(context, line)) ?? againstFirstParents(await selected(context, line));
    const commits = added.map(({ commit }) => commit);
    const { tip, emptied } = await replay(context, {
      steps: await revertSteps(context, added),
      onto: line.tip,
      names: { ours: line.name, theirs: 'the revert' },
      // Git's to-do list has one mainline for all its steps.
      pause: followsFirstParents(added) || added.length === 1 ? { operation: 'revert', line } : undefined,
    });
    if (tip === line.tip)
      throw new Refusal(
        `There is nothing to revert: ${line.name} no longer has the changes of ${describeCommits(line, commits)}`,
        'Say "log" to see what undid them.',
      );
    await moveBranch(context, line, tip);

    const reverted = added.filter(({ commit }) => !emptied.includes(commit));
    if (reverted.some(({ commit }) => commit.parents.length > 1))
      report.note('Git will still count the merged commits as merged. To bring them back later, revert this revert.');
    if (intent.message === undefined && citesByReference(draft))
      report.note(notHonoured('revert.reference', "the message has git's usual form."));
    const what = describeCommits(
      line,
      reverted.map(({ commit }) => commit),
    );
    return {
      summary:
        reverted.length === 1
          ? `add a commit to ${line.name} that reverts ${what}`
          : `add ${counted(reverted.length, 'commit')} to ${line.name} that revert ${what}`,
      commands: await commandsOn(context, line, revertCommands(context, reverted, intent.message)),
      focus: commits.map(({ id }) => id),
    };
  },
};

async function selected(context: Context, line: BranchWithCommits): Promise<Commit[]> {
  const { intent } = context;
  // "Revert to v1" cancels everything after v1.
  const range = intent.at && { from: byId((await findCommit(context, line, intent.at)).id), inclusive: false };
  const commits = await selectCommits(context, line, commitsIn(range ? { ...intent, range } : intent));
  await requireOnBranch(context, line, commits);
  return commits;
}

/** A range whose start the first parents do not lead to, as after a pull that merged. */
async function rangeBehindSecondParent(context: Context, line: BranchWithCommits): Promise<Added[] | undefined> {
  const { intent, repository, report } = context;
  const range = intent.at ? { from: intent.at, to: undefined, inclusive: false } : intent.range;
  if (!range || range.inclusive || intent.commits) return undefined;
  const from = await findCommit(context, line, range.from);
  const to = await findCommit(context, line, range.to ?? byId(line.tip));
  const added = (await isAncestor(repository, from.id, to.id)) ? await addedSince(context, from.id, to.id) : [];
  if (followsFirstParents(added)) return undefined;
  await requireOnBranch(context, line, [to]);
  report.discussed.commit = to.id;
  return added;
}
