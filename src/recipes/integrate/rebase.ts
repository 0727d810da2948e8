import { abbreviated, type ObjectId } from '../../git/names.js';
import { type BranchWithCommits, branchToChange, requireCommits } from '../../resolvers/branches.js';
import { findCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { pullRequestBranch } from '../../resolvers/pull-requests/branch.js';
import { areAtTip, selectCommits } from '../../resolvers/selection.js';
import type { CommitSelection } from '../../specs/kinds.js';
import type { Args } from '../../specs/specs.js';
import { Refusal } from '../../text/problem.js';
import { git } from '../../text/shell.js';
import type { Handler } from '../recipe.js';
import { commandsRunElsewhere } from '../shared/commands.js';
import { rebaseOnto } from './rebasing.js';
import { askForBranch, findSource, offerUpstream } from './source.js';

export const rebase: Handler<'rebase'> = async (context, args) => {
  const { draft } = context;
  const { branch: branchName, target } = await branchAndTarget(context, args);
  const branch = requireCommits(await branchToChange(context, branchName));
  const onto = target === undefined ? undefined : await findSource(context, branch, target);
  if (!onto || (onto.ref && onto.ref === branch.ref))
    throw askForBranch(context, branch, 'target', `What should I rebase ${branch.name} onto?`);

  const after = args.commits && (await commitBefore(context, branch, args.commits));
  const newer = await offerUpstream(context, onto, 'target');
  const place = after ? ['--onto', onto.revision, abbreviated(after)] : [onto.revision];
  // The plan moves no branch of the user's own clone, so the command must not either.
  const alone = commandsRunElsewhere(draft) && draft.config.flag('rebase.updaterefs') ? ['--no-update-refs'] : [];
  const outcome = await rebaseOnto(context, {
    branch,
    onto,
    after,
    commands: (options) => [git('rebase', ...alone, ...options, ...place)],
  });
  if ('alreadySo' in outcome) return outcome;
  return { ...outcome, offers: [...(outcome.offers ?? []), ...newer] };
};

async function branchAndTarget(
  context: Context,
  { branch, target, pullRequest }: Args<'rebase'>,
): Promise<{ branch?: string; target?: string }> {
  if (!pullRequest) return { branch, target };
  const pull = await pullRequestBranch(context, pullRequest, { purpose: 'rewrite' });
  if (branch && branch !== pull.branch)
    throw new Refusal(
      `The branch of #${pullRequest.number} is ${pull.branch}, not ${branch}`,
      'Name only one of them.',
    );
  return { branch: pull.branch, target: target ?? pull.base };
}

/** The commit after which the selected ones come: the upstream of `git rebase --onto`. */
async function commitBefore(
  context: Context,
  branch: BranchWithCommits,
  selection: CommitSelection,
): Promise<ObjectId | undefined> {
  const { range, ...limits } = selection;
  // As in git, the start of a range need not be an ancestor of the branch.
  if (range && !range.to && Object.values(limits).every((limit) => limit === undefined)) {
    const from = await findCommit(context, branch, range.from);
    return range.inclusive ? from.parents[0] : from.id;
  }
  const commits = await selectCommits(context, branch, selection);
  if (areAtTip(branch, commits)) return commits.at(-1)?.parents[0];
  throw new Refusal(
    `A rebase can keep only the newest commits of ${branch.name}, with none left out between them.`,
    'Cherry-pick the commits that you mean, or drop the others first.',
  );
}
