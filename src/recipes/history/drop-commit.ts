import type { Commit } from '../../git/commits.js';
import { firstParents } from '../../git/history.js';
import { abbreviated, type ObjectId } from '../../git/names.js';
import { branchToChange, requireCommits } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { areAtTip, describeCommits } from '../../resolvers/selection.js';
import { byRevision } from '../../specs/kinds.js';
import type { Handler } from '../recipe.js';
import { moveCommands } from '../shared/commands.js';
import { asRoot, cherryPicks, commandsForBranch, hasExactCommands, rebase } from './commands.js';
import { editCommits, isMerge, type Rewrite, withOtherRefs } from './rewrite.js';
import { chooseOne, commitsToEdit } from './targets.js';

const RECENT = 8;

export const dropCommit: Handler<'drop_commit'> = async (context, args, copy) => {
  const branch = requireCommits(await branchToChange(context, args.branch));
  // "Drop my commit" does not say which.
  const saysWhich = Object.entries(args.commits ?? {}).some(([part, value]) => part !== 'mine' && value !== false);
  const commits = saysWhich
    ? await commitsToEdit(context, branch, args.commits)
    : [chooseOne(context, await firstParents(context.repository, branch.tip, RECENT), 'Which commit should I drop?')];
  const steps = commits.map((commit) => ({ commit, action: 'drop' as const }));
  const rewrite = await editCommits(context, branch, steps);
  if (commits.some(isMerge)) context.report.note('The commits that a merge brought in go with it.');

  const reverting = {
    name: 'revert' as const,
    args: { branch: args.branch, commits: { named: commits.map(({ id }) => byRevision(id)) } },
  };
  const outcome = {
    summary: `drop ${describeCommits(branch, commits)} from ${branch.name}, with ${commits.length === 1 ? 'its' : 'their'} changes`,
    commands:
      areAtTip(branch, commits) && copy
        ? await moveCommands(context, branch, abbreviated(rewrite.tip))
        : await commandsForBranch(context, rewrite, rebases(context, rewrite, commits)),
    offers: [{ label: 'Revert instead, keeping the history', instead: [reverting] }],
  };
  return withOtherRefs(context, rewrite, outcome);
};

function fromNewRoot(context: Context, rewrite: Rewrite, root: Commit): string[] | undefined {
  const [first, ...rest] = rewrite.carried.filter((commit) => !rewrite.emptied.includes(commit));
  return first && !rewrite.carried.some(isMerge)
    ? [...asRoot(context, root, first), ...cherryPicks(context, rest)]
    : undefined;
}

/** One rebase for each run of adjacent commits. The newest goes first, so that the ids in later commands stay valid. */
function rebases(context: Context, rewrite: Rewrite, commits: readonly Commit[]): string[] | undefined {
  const root = commits.find(({ parents }) => parents.length === 0);
  if (root) return hasExactCommands(context) ? undefined : fromNewRoot(context, rewrite, root);
  const runs: { newest: ObjectId; below: ObjectId }[] = [];
  for (const { id, parents } of commits) {
    const [run, below] = [runs.at(-1), parents[0] as ObjectId];
    if (run?.below === id) run.below = below;
    else runs.push({ newest: id, below });
  }
  return runs.map(({ newest, below }) => rebase(context, rewrite, '--onto', abbreviated(below), abbreviated(newest)));
}
