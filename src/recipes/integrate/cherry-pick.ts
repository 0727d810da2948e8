import type { Commit } from '../../git/commits.js';
import { listCommits } from '../../git/history.js';
import { shortId } from '../../git/names.js';
import { alreadyApplied } from '../../git/patch-ids.js';
import { AlreadySo } from '../../resolvers/already-so.js';
import { type BranchWithCommits, branchToChange, branchToShow, requireCommits } from '../../resolvers/branches.js';
import { describeCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import type { Offer } from '../../resolvers/questions.js';
import { selectCommits } from '../../resolvers/selection.js';
import { counted, joined } from '../../text/phrases.js';
import { commitsIn } from '../../translation/selections.js';
import type { Recipe } from '../recipe.js';
import { commandsOn } from '../shared/commands.js';
import { moveBranch } from '../shared/move-branch.js';
import { commitsToReplay } from '../shared/replay.js';
import { copyCommits } from './copying.js';
import { askForBranch, findSource, isMerge } from './source.js';

export const cherryPick: Recipe = {
  async plan(context) {
    const { intent } = context;
    const { from, target } = await sidesOf(context);
    const takesAll = intent.all && !intent.commits && !intent.range && intent.count === undefined;
    const commits = takesAll
      ? await commitsLacking(context, from, target)
      : await selectCommits(context, from, commitsIn(context.intent));
    const isFromElsewhere = from.ref !== target.ref;
    const { tip, copied, commands } = await copyCommits(context, commits, target, {
      from: isFromElsewhere
        ? from.name
        : joined(
            commits.map(({ id }) => shortId(id)),
            3,
          ),
      pause: { operation: 'cherry_pick', line: target },
    });
    const [first, second] = copied;
    if (!first) {
      const what = takesAll ? from.name : joined(commits.map(describeCommit), 3);
      throw new AlreadySo(`There is nothing to copy: ${target.name} already has the changes of ${what}`);
    }
    await moveBranch(context, target, tip);
    const what = second ? counted(copied.length, 'commit') : describeCommit(first);
    return {
      summary: `copy ${what}${intent.source ? ` from ${from.name}` : ''} onto ${target.name}`,
      commands: await commandsOn(context, target, commands),
      focus: copied.map(({ id }) => id),
      offers: await offerTheRest(context, from, target),
    };
  },
};

/** `from` is where commits are counted or first looked for; named ones may be on any branch. */
async function sidesOf(context: Context): Promise<Record<'from' | 'target', BranchWithCommits>> {
  const { intent } = context;
  const namesCommits = Boolean(intent.commits ?? intent.range);
  const current = intent.source
    ? undefined
    : await (namesCommits ? branchToShow : branchToChange)(context, intent.branch);
  const target = requireCommits(await branchToChange(context, intent.target ?? intent.branch));
  const from = current ? requireCommits(current) : await findSource(context, target, String(intent.source));
  if (intent.source && !intent.target && from.ref && from.ref === target.ref)
    throw askForBranch(context, target, 'target', `Which branch should I copy to, from ${from.name}?`);
  if (!intent.source && !namesCommits && from.ref === target.ref)
    throw askForBranch(context, target, 'source', `Which branch should I copy from, onto ${target.name}?`);
  return { from, target };
}

/** Newest first. */
async function commitsLacking(context: Context, from: BranchWithCommits, target: BranchWithCommits): Promise<Commit[]> {
  const applied = await alreadyApplied(context.repository, target.tip, from.tip);
  const commits = await commitsToReplay(context, [from.tip], [target.tip]);
  if (applied.size > 0) context.report.note(`Skipped, as already applied: ${counted(applied.size, 'commit')}.`);
  return commits.filter((commit) => !isMerge(commit) && !applied.has(commit.id)).reverse();
}

/** Given only a branch, git copies its last commit, which is often not what was meant. */
async function offerTheRest(context: Context, from: BranchWithCommits, target: BranchWithCommits): Promise<Offer[]> {
  const { intent, repository } = context;
  if (intent.all || intent.commits || intent.range || intent.unpushed || intent.count) return [];
  if ((await listCommits(repository, { from: [from.tip], not: [target.tip], limit: 2 })).length < 2) return [];
  context.report.note(`That is only the last commit of ${from.name}`);
  return [{ label: `Copy every commit that ${target.name} lacks`, instead: [{ ...intent, all: true }] }];
}
