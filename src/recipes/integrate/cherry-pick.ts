import type { PullRequest } from '../../forge/forge.js';
import type { Commit } from '../../git/commits.js';
import { listCommits } from '../../git/history.js';
import { shortId } from '../../git/names.js';
import { alreadyApplied } from '../../git/patch-ids.js';
import { type BranchWithCommits, branchToChange, branchToShow, requireCommits } from '../../resolvers/branches.js';
import { describeCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { pullRequestCommits } from '../../resolvers/pull-requests/commits.js';
import type { Offer } from '../../resolvers/questions.js';
import { RefusalWithOffers } from '../../resolvers/questions.js';
import { selectCommits } from '../../resolvers/selection.js';
import type { CommitSelection, NamedPullRequest } from '../../specs/kinds.js';
import { byRevision } from '../../specs/kinds.js';
import type { Args } from '../../specs/specs.js';
import { counted, joined } from '../../text/phrases.js';
import type { Handler } from '../recipe.js';
import { commandsOn } from '../shared/commands.js';
import { moveBranch } from '../shared/move-branch.js';
import { commitsToReplay } from '../shared/replay.js';
import { copyCommits } from './copy-commits.js';
import { notMerged, selectionOf } from './pull-request.js';
import { askForBranch, findSource, isMerge } from './source.js';

export const cherryPick: Handler<'cherry_pick'> = async (context, args) => {
  const { pullRequest } = args;
  const { source, commits: selection = {} } = pullRequest ? await fromPullRequest(context, pullRequest, args) : args;
  const namesCommits = Boolean(selection.named ?? selection.range);
  const { from, target } = await sidesOf(context, { source, target: args.target }, namesCommits);
  const takesAll = selection.all && !namesCommits;
  const commits = takesAll
    ? await commitsLacking(context, from, target, selection)
    : await selectCommits(context, from, selection);
  const isFromElsewhere = from.ref !== target.ref;
  const { tip, copied, commands } = await copyCommits(context, commits, target, {
    from: isFromElsewhere
      ? from.name
      : joined(
          commits.map(({ id }) => shortId(id)),
          3,
        ),
    pause: { operation: 'cherry_pick', branch: target },
  });
  const [first, second] = copied;
  if (!first) {
    const what = takesAll ? from.name : joined(commits.map(describeCommit), 3);
    return { alreadySo: `There is nothing to copy: ${target.name} already has the changes of ${what}` };
  }
  await moveBranch(context, target, tip);
  const what = second ? counted(copied.length, 'commit') : describeCommit(first);
  return {
    summary: `copy ${what}${source && isFromElsewhere ? ` from ${from.name}` : ''} onto ${target.name}`,
    commands: await commandsOn(context, target, commands),
    focus: copied.map(({ id }) => id),
    offers: namesCommits || commits.length > 1 ? [] : await offerTheRest(context, from, target, selection),
  };
};

async function fromPullRequest(
  context: Context,
  pullRequest: NamedPullRequest,
  args: Args<'cherry_pick'>,
): Promise<Args<'cherry_pick'>> {
  const onUnmerged = (pull: PullRequest): void => {
    const key = `unmerged:${pull.number}`;
    if (context.decisions[key] === 'copy') return;
    throw new RefusalWithOffers(
      `${notMerged(pull)}, so its commits may not be final.`,
      'Ask again once it is merged, or copy them now.',
      [{ label: 'Copy its commits as they are', decisions: { [key]: 'copy' } }],
    );
  };
  const pull = await pullRequestCommits(context, pullRequest, { branch: args.source, onUnmerged });
  return { commits: selectionOf(context, pull, args.commits) };
}

/** `from` is where commits are counted or first looked for; named ones may be on any branch. */
async function sidesOf(
  context: Context,
  names: { source?: string; target?: string },
  namesCommits: boolean,
): Promise<Record<'from' | 'target', BranchWithCommits>> {
  const current = names.source ? undefined : await (namesCommits ? branchToShow : branchToChange)(context, undefined);
  const target = requireCommits(await branchToChange(context, names.target));
  const from = current ? requireCommits(current) : await findSource(context, target, String(names.source));
  if (from.ref !== target.ref || (names.source && !from.ref)) return { from, target };
  if (names.source && !names.target)
    throw askForBranch(context, target, 'target', `Which branch should I copy to, from ${from.name}?`);
  if (!namesCommits)
    throw askForBranch(context, target, 'source', `Which branch should I copy from, onto ${target.name}?`);
  return { from, target };
}

/** The commits whose changes `target` lacks, newest first, narrowed by the rest of the selection. */
async function commitsLacking(
  context: Context,
  from: BranchWithCommits,
  target: BranchWithCommits,
  { all: _all, ...limits }: CommitSelection,
): Promise<Commit[]> {
  const applied = await alreadyApplied(context.repository, target.tip, from.tip);
  const commits = await commitsToReplay(context, [from.tip], [target.tip]);
  if (applied.size > 0) context.report.note(`Skipped, as already applied: ${counted(applied.size, 'commit')}.`);
  const lacking = commits.filter((commit) => !isMerge(commit) && !applied.has(commit.id)).reverse();
  if (lacking.length === 0 || Object.values(limits).every((limit) => limit === undefined)) return lacking;
  const author = limits.author ?? (limits.mine ? 'me' : undefined);
  return selectCommits(context, from, { ...limits, author, named: lacking.map(({ id }) => byRevision(id)) });
}

/** Given only a branch, git copies its last commit, which is often not what was meant. */
async function offerTheRest(
  context: Context,
  from: BranchWithCommits,
  target: BranchWithCommits,
  selection: CommitSelection,
): Promise<Offer[]> {
  if (selection.all || selection.unpushed || selection.count || selection.except) return [];
  if ((await listCommits(context.repository, { from: [from.tip], not: [target.tip], limit: 2 })).length < 2) return [];
  context.report.note(`That is only the last commit of ${from.name}`);
  return [{ label: `Copy every commit that ${target.name} lacks`, with: { commits: { all: true } } }];
}
