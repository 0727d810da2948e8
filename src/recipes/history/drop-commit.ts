import type { Commit } from '../../git/commits.js';
import { firstParents } from '../../git/history.js';
import { abbreviated, type ObjectId } from '../../git/names.js';
import { branchToChange, requireCommits } from '../../resolvers/branches.js';
import { byId } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { Question } from '../../resolvers/questions.js';
import { areAtTip, describeCommits } from '../../resolvers/selection.js';
import type { Recipe } from '../recipe.js';
import { moveCommands } from '../shared/commands.js';
import { concluded, editCommits, isMerge, type Rewrite } from './rewrite.js';
import { asRoot, cherryPicks, rebase, scripted } from './scripts.js';
import { commitsToEdit, oneOf } from './targets.js';

const RECENT = 8;

export const dropCommit: Recipe = {
  async plan(context) {
    const { intent, repository } = context;
    if (intent.newName || (intent.changes && intent.changes !== 'discard')) {
      throw new Question('Dropping a commit takes its changes away too. Undoing it keeps them.', [
        { label: 'Undo it and keep the changes', instead: [{ ...intent, name: 'undo_commits' }] },
      ]);
    }
    const line = requireCommits(await branchToChange(context, context.intent.branch));
    const saysWhich = intent.commits || intent.range || intent.count !== undefined || intent.all || intent.unpushed;
    const commits =
      saysWhich || intent.author || intent.since || intent.until
        ? await commitsToEdit(context, line)
        : [oneOf(context, await firstParents(repository, line.tip, RECENT), 'Which commit should I drop?')];
    const steps = commits.map((commit) => ({ commit, action: 'drop' as const }));
    const rewrite = await editCommits(context, line, steps);
    if (commits.some(isMerge)) context.report.note('The commits that a merge brought in go with it.');

    const isAtTip = areAtTip(line, commits);
    const reverting = { name: 'revert' as const, branch: intent.branch, commits: commits.map(({ id }) => byId(id)) };
    const outcome = {
      summary: `drop ${describeCommits(line, commits)} from ${line.name}, with ${commits.length === 1 ? 'its' : 'their'} changes`,
      commands:
        isAtTip && !context.draft.hosted
          ? await moveCommands(context, line, abbreviated(rewrite.tip))
          : await scripted(context, rewrite, rebases(context, rewrite, commits)),
      offers: [{ label: 'Revert instead, keeping the history', instead: [reverting] }],
    };
    return concluded(context, rewrite, outcome);
  },
};

function fromNewRoot(context: Context, rewrite: Rewrite, root: Commit): string[] | undefined {
  const [first, ...rest] = rewrite.carried.filter((commit) => !rewrite.emptied.includes(commit));
  return first && !rewrite.carried.some(isMerge)
    ? [...asRoot(context, root, first), ...cherryPicks(context, rest)]
    : undefined;
}

/** One for each run of neighbours, newest first, so that the older ids still hold. */
function rebases(context: Context, rewrite: Rewrite, commits: readonly Commit[]): string[] | undefined {
  const root = commits.find(({ parents }) => parents.length === 0);
  if (root) return context.draft.hosted ? fromNewRoot(context, rewrite, root) : undefined;
  const runs: { newest: ObjectId; below: ObjectId }[] = [];
  for (const { id, parents } of commits) {
    const [run, below] = [runs.at(-1), parents[0] as ObjectId];
    if (run?.below === id) run.below = below;
    else runs.push({ newest: id, below });
  }
  return runs.map(({ newest, below }) => rebase(context, rewrite, '--onto', abbreviated(below), abbreviated(newest)));
}
