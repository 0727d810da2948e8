import { type Commit, messageBytes, messageText, treeOf } from '../../git/commits.js';
import { isAncestor, mergeBase } from '../../git/history.js';
import { abbreviated, type ObjectId } from '../../git/names.js';
import { type BranchWithCommits, branchToChange, requireCommits } from '../../resolvers/branches.js';
import { describeCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { defaultBranchTips } from '../../resolvers/default-branch.js';
import { pullRequestBranch } from '../../resolvers/pull-requests/branch.js';
import type { Offer } from '../../resolvers/questions.js';
import { areAtTip, describeCommits, pickCommits } from '../../resolvers/selection.js';
import type { CommitSelection } from '../../specs/kinds.js';
import { byRevision } from '../../specs/kinds.js';
import type { Args } from '../../specs/specs.js';
import { shortened } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { git } from '../../text/shell.js';
import type { Handler } from '../recipe.js';
import type { ReplayStep } from '../shared/step.js';
import { atEachCommit, cherryPicks, commandsForBranch, detachAt, messageFlags, rebaseRest } from './commands.js';
import { isMerge, linearRange, type Rewrite, rearrange, withOtherRefs } from './rewrite.js';
import { commitsToEdit, saysWhichCommits } from './targets.js';

interface Squashed {
  rewrite: Rewrite;
  commands: string[];
}

export const squash: Handler<'squash'> = async (context, given) => {
  const args = await withPullRequest(context, given);
  const branch = requireCommits(await branchToChange(context, args.branch));
  const { commits, offers } = await commitsToSquash(context, branch, args.commits);
  const [newest, second] = commits as [Commit, ...Commit[]];
  if (!second)
    throw new Refusal(
      `That is only one commit, ${describeCommit(newest)}, so there is nothing to squash.`,
      'Name two or more, such as "the last 2 commits".',
    );
  const message = args.message?.trim() || joinedMessages(commits);
  const areAdjacent = areAtTip({ ...branch, tip: newest.id }, commits);
  const { rewrite, commands } = await (areAdjacent ? squashAdjacent : squashScattered)(
    context,
    branch,
    commits,
    message,
  );
  // Only adjacent commits can cancel out: scattered ones are folded into the oldest, which stays.
  const cancelOut = rewrite.emptied.includes(commits.at(-1) as Commit);
  const what = describeCommits(branch, commits);
  if (!args.message && !cancelOut) context.report.note('The new message is the old ones joined, oldest first.');
  return withOtherRefs(
    context,
    { ...rewrite, kind: 'squash' },
    {
      summary: cancelOut
        ? `drop ${what} from ${branch.name}, as together they change nothing`
        : `squash ${what} on ${branch.name} into one, "${shortened(message.split('\n')[0] ?? '', 72)}"`,
      commands: await commandsForBranch(context, rewrite, commands),
      offers,
    },
  );
};

/** The arguments, with a pull request turned into its branch and, unless they are narrowed, its commits and title. */
async function withPullRequest(context: Context, { pullRequest, ...args }: Args<'squash'>): Promise<Args<'squash'>> {
  if (!pullRequest) return args;
  const { branch, title, baseTip } = await pullRequestBranch(context, pullRequest, { purpose: 'rewrite' });
  if (args.branch && args.branch !== branch)
    throw new Refusal(`#${pullRequest.number} is from ${branch}, not from ${args.branch}`, 'Name only one of the two.');
  // "All" would count from the default branch, which need not be the pull request's base.
  const { all: _, ...selection } = args.commits ?? {};
  const isNarrowed = saysWhichCommits(selection) || selection.except;
  const commits =
    selection.named || selection.range ? selection : { ...selection, range: { from: byRevision(baseTip()) } };
  return { branch, commits, message: args.message ?? (isNarrowed ? undefined : title) };
}

async function commitsToSquash(
  context: Context,
  branch: BranchWithCommits,
  selection: CommitSelection = {},
): Promise<{ commits: Commit[]; offers?: Offer[] }> {
  const { report } = context;
  const { named, ...limits } = selection;
  const pick = (changed: CommitSelection): Promise<Commit[]> =>
    commitsToEdit(context, branch, { ...selection, ...changed });
  if (named) {
    const commits = await pick({});
    const [only] = commits as [Commit];
    const mayBeNarrowed = named.length > 1 && Object.keys(limits).length > 0;
    if (commits.length > 1 || mayBeNarrowed || !only.parents[0]) return { commits };
    report.note(`I take that to mean ${describeCommit(only)} and the commit before it.`);
    return { commits: await pick({ named: [only.id, only.parents[0]].map(byRevision) }) };
  }
  // An author alone would pick only their newest commit.
  const isByAuthor = selection.author && !selection.range && selection.count === undefined;
  if (saysWhichCommits(selection)) return { commits: await pick(isByAuthor ? { all: true } : {}) };

  const hasBase = defaultBranchTips(context, branch).some(Boolean);
  const own = hasBase ? await pickCommits(context, branch, { all: true }) : [];
  const commits = await pick(own.length > 0 ? { all: true } : { count: 2 });
  if (commits.length <= 2) return { commits };
  if (commits.length === own.length) report.note(`I take that to mean all of ${branch.name}'s own commits.`);
  return {
    commits,
    offers: [{ label: 'Squash only the last 2 commits', with: { commits: { ...selection, count: 2 } } }],
  };
}

/** As git joins them: oldest first, without the subjects that only ask for a squash. */
function joinedMessages(newestFirst: readonly Commit[]): string {
  return newestFirst
    .toReversed()
    .map((commit, i) => (i === 0 ? messageText(commit) : messageText(commit).replace(/^(fixup|squash|amend)! .*/, '')))
    .map((message) => message.trim())
    .filter(Boolean)
    .join('\n\n');
}

/** Adjacent commits become one commit with the files of the newest, so nothing can conflict. */
async function squashAdjacent(
  context: Context,
  branch: BranchWithCommits,
  commits: readonly Commit[],
  message: string,
): Promise<Squashed> {
  const [newest, oldest] = [commits[0], commits.at(-1)] as [Commit, Commit];
  const hasMerges = commits.some(isMerge);
  const onto = (hasMerges ? await mergedInBase(context, branch, newest, oldest) : undefined) ?? oldest.parents[0];
  if (hasMerges) context.report.note('The result is an ordinary commit: the merges among them are flattened.');
  const base = await treeOf(context.repository, onto);
  const step: ReplayStep = { commit: oldest, tree: newest.tree, base, message: messageBytes(message) };
  const rewrite = await rearrange(context, branch, { range: commits.toReversed(), steps: [step], onto });
  if (onto && rewrite.emptied.includes(oldest))
    return {
      rewrite,
      commands: atEachCommit(context, rewrite, [
        { commit: newest, commands: [git('reset', '--soft', abbreviated(onto))] },
      ]),
    };
  const empty = base === newest.tree ? ['--allow-empty'] : [];
  const gather =
    hasMerges && onto
      ? [git('reset', '--soft', abbreviated(onto)), git('commit', ...empty, '-C', abbreviated(oldest.id))]
      : [git('reset', '--soft', `HEAD~${commits.length - 1}`)];
  const commands = [...gather, git('commit', '--amend', ...empty, ...messageFlags(message))];
  return { rewrite, commands: atEachCommit(context, rewrite, [{ commit: newest, commands }]) };
}

/**
 * The parent for a squash of commits that merged the default branch in. On the old parent, its diff would include
 * that branch's work.
 */
async function mergedInBase(
  context: Context,
  branch: BranchWithCommits,
  newest: Commit,
  oldest: Commit,
): Promise<ObjectId | undefined> {
  const { repository } = context;
  let best = oldest.parents[0];
  for (const tip of defaultBranchTips(context, branch)) {
    const base = tip && (await mergeBase(repository, tip, newest.id));
    if (!base || !best || (await isAncestor(repository, oldest.id, base))) continue;
    if (await isAncestor(repository, best, base)) best = base;
  }
  return best;
}

/** Folds the later commits into the oldest, and copies the commits between them on top. */
async function squashScattered(
  context: Context,
  branch: BranchWithCommits,
  commits: readonly Commit[],
  message: string,
): Promise<Squashed> {
  const range = await linearRange(context, commits);
  const chosen = new Set(commits.map(({ id }) => id));
  const [oldest, ...later] = range.filter(({ id }) => chosen.has(id)) as [Commit, ...Commit[]];
  const between = range.filter(({ id }) => !chosen.has(id));
  const steps: ReplayStep[] = [
    { commit: oldest, message: messageBytes(message) },
    ...later.map((commit): ReplayStep => ({ commit, action: 'squash' })),
    ...between.map((commit) => ({ commit })),
  ];
  const rewrite = await rearrange(context, branch, { range, steps });
  context.report.note(`The result takes the place of the oldest, ${describeCommit(oldest)}`);
  const commands = [
    detachAt(oldest.id),
    ...cherryPicks(context, later, '--no-commit'),
    git('commit', '--amend', '--allow-empty', ...messageFlags(message)),
    ...cherryPicks(context, between),
    rebaseRest(context, rewrite, (range.at(-1) as Commit).id),
  ];
  return { rewrite, commands };
}
