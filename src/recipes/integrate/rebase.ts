import { abbreviated, type ObjectId } from '../../git/names.js';
import { type BranchWithCommits, branchToChange, requireCommits } from '../../resolvers/branches.js';
import { findCommit, lastCommits } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { git } from '../../text/shell.js';
import type { Recipe } from '../recipe.js';
import { rebaseOnto } from './rebasing.js';
import { askForBranch, findSource, offerNewerCopy } from './source.js';

export const rebase: Recipe = {
  async plan(context) {
    const { intent, draft } = context;
    const line = requireCommits(await branchToChange(context, context.intent.branch));
    const onto = intent.target === undefined ? undefined : await findSource(context, line, intent.target);
    if (!onto || (onto.ref && onto.ref === line.ref))
      throw askForBranch(context, line, 'target', `What should I rebase ${line.name} onto?`);

    const after = await lastCommitLeft(context, line);
    const newer = await offerNewerCopy(context, onto, 'target');
    const place = after ? ['--onto', onto.revision, abbreviated(after)] : [onto.revision];
    // The plan moves none of the branches in the clone where a hosted plan's commands are run.
    const alone = draft.hosted && draft.config.flag('rebase.updaterefs') ? ['--no-update-refs'] : [];
    const outcome = await rebaseOnto(context, {
      line,
      onto,
      after,
      commands: (options) => [git('rebase', ...alone, ...options, ...place)],
    });
    return { ...outcome, offers: [...(outcome.offers ?? []), ...newer] };
  },
};

/** Where the request takes only the newest commits along, the one below them. */
async function lastCommitLeft(context: Context, line: BranchWithCommits): Promise<ObjectId | undefined> {
  const { range, count } = context.intent;
  if (!range) return count === undefined ? undefined : (await lastCommits(context, line, count)).at(-1)?.parents[0];
  const from = await findCommit(context, line, range.from);
  return range.inclusive ? from.parents[0] : from.id;
}
