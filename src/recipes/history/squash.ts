import { type Commit, messageBytes, messageText, treeOf } from '../../git/commits.js';
import { isAncestor, mergeBase } from '../../git/history.js';
import { abbreviated, type ObjectId } from '../../git/names.js';
import { type BranchWithCommits, branchToChange, requireCommits } from '../../resolvers/branches.js';
import { byId, describeCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import type { Offer } from '../../resolvers/questions.js';
import { areAtTip, baseTips, describeCommits, NO_SELECTION, pickCommits } from '../../resolvers/selection.js';
import { shortened } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { git } from '../../text/shell.js';
import type { Recipe } from '../recipe.js';
import type { Step } from '../shared/step.js';
import { concluded, isMerge, type Rewrite, rearrange, straightStretch } from './rewrite.js';
import { cherryPicks, detachAt, messageFlags, restOfLine, scripted, visiting } from './scripts.js';
import { commitsToEdit } from './targets.js';

interface Squashed {
  rewrite: Rewrite;
  commands: string[];
}

export const squash: Recipe = {
  async plan(context) {
    const line = requireCommits(await branchToChange(context, context.intent.branch));
    const { commits, offers } = await commitsToSquash(context, line);
    const [newest, second] = commits as [Commit, ...Commit[]];
    if (!second)
      throw new Refusal(
        `That is only one commit, ${describeCommit(newest)}, so there is nothing to squash.`,
        'Name two or more, such as "the last 2 commits".',
      );
    const message = context.intent.message?.trim() || joinedMessages(commits);
    const areNeighbours = areAtTip({ ...line, tip: newest.id }, commits);
    const { rewrite, commands } = await (areNeighbours ? squashRun : squashScattered)(context, line, commits, message);
    // Only neighbours can come out as no commit: scattered ones are folded into the oldest, which stays.
    const cancelOut = rewrite.emptied.includes(commits.at(-1) as Commit);
    const what = describeCommits(line, commits);
    if (!context.intent.message && !cancelOut)
      context.report.note('The new message is the old ones joined, oldest first.');
    return concluded(context, rewrite, {
      summary: cancelOut
        ? `drop ${what} from ${line.name}, as together they change nothing`
        : `squash ${what} on ${line.name} into one, "${shortened(message.split('\n')[0] ?? '', 72)}"`,
      commands: await scripted(context, rewrite, commands),
      offers,
    });
  },
};

async function commitsToSquash(
  context: Context,
  line: BranchWithCommits,
): Promise<{ commits: Commit[]; offers?: Offer[] }> {
  const { intent, report } = context;
  const { commits: named, range, count, all, unpushed, at, author, since, until } = intent;
  if (at && !named && !range)
    return { commits: await commitsToEdit(context, line, { range: { from: at, inclusive: false } }) };
  if (named) {
    const commits = await commitsToEdit(context, line, { commits: at ? [...named, at] : named });
    const [only] = commits as [Commit];
    if (commits.length > 1 || !only.parents[0]) return { commits };
    report.note(`I take that to mean ${describeCommit(only)} and the commit before it.`);
    return { commits: await commitsToEdit(context, line, { commits: [only.id, only.parents[0]].map(byId) }) };
  }
  if (range || count !== undefined || all || unpushed || author || since || until)
    return { commits: await commitsToEdit(context, line, { all: all || Boolean(author) }) };

  const hasBase = baseTips(context, line).some(Boolean);
  const own = hasBase ? await pickCommits(context, line, { all: true }) : [];
  if (own.length <= 2) return { commits: await commitsToEdit(context, line, own[0] ? { all: true } : { count: 2 }) };
  report.note(`I take that to mean all of ${line.name}'s own commits.`);
  const lastTwo = { label: 'Squash only the last 2 commits', instead: [{ ...intent, ...NO_SELECTION, count: 2 }] };
  return { commits: own, offers: [lastTwo] };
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

/** Neighbours become one commit with the files of the newest, so nothing can conflict. */
async function squashRun(
  context: Context,
  line: BranchWithCommits,
  commits: readonly Commit[],
  message: string,
): Promise<Squashed> {
  const [newest, oldest] = [commits[0], commits.at(-1)] as [Commit, Commit];
  const hasMerges = commits.some(isMerge);
  const onto = (hasMerges ? await mergedInBase(context, line, newest, oldest) : undefined) ?? oldest.parents[0];
  if (hasMerges) context.report.note('The result is an ordinary commit: the merges among them are flattened.');
  const base = await treeOf(context.repository, onto);
  const step: Step = { commit: oldest, tree: newest.tree, base, message: messageBytes(message) };
  const rewrite = await rearrange(context, line, { stretch: commits.toReversed(), steps: [step], onto });
  if (onto && rewrite.emptied.includes(oldest))
    return {
      rewrite,
      commands: visiting(context, rewrite, [{ commit: newest, commands: [git('reset', '--soft', abbreviated(onto))] }]),
    };
  const empty = base === newest.tree ? ['--allow-empty'] : [];
  const gather =
    hasMerges && onto
      ? [git('reset', '--soft', abbreviated(onto)), git('commit', ...empty, '-C', abbreviated(oldest.id))]
      : [git('reset', '--soft', `HEAD~${commits.length - 1}`)];
  const commands = [...gather, git('commit', '--amend', ...empty, ...messageFlags(message))];
  return { rewrite, commands: visiting(context, rewrite, [{ commit: newest, commands }]) };
}

/** Where the default branch was merged in along the way, the squash stands on it, or it would claim that work as its own. */
async function mergedInBase(
  context: Context,
  line: BranchWithCommits,
  newest: Commit,
  oldest: Commit,
): Promise<ObjectId | undefined> {
  const { repository } = context;
  let best = oldest.parents[0];
  for (const tip of baseTips(context, line)) {
    const base = tip && (await mergeBase(repository, tip, newest.id));
    if (!base || !best || (await isAncestor(repository, oldest.id, base))) continue;
    if (await isAncestor(repository, best, base)) best = base;
  }
  return best;
}

/** The later ones move down into the oldest, and the commits between them follow. */
async function squashScattered(
  context: Context,
  line: BranchWithCommits,
  commits: readonly Commit[],
  message: string,
): Promise<Squashed> {
  const stretch = await straightStretch(context, commits);
  const chosen = new Set(commits.map(({ id }) => id));
  const [oldest, ...later] = stretch.filter(({ id }) => chosen.has(id)) as [Commit, ...Commit[]];
  const between = stretch.filter(({ id }) => !chosen.has(id));
  const steps: Step[] = [
    { commit: oldest, message: messageBytes(message) },
    ...later.map((commit): Step => ({ commit, action: 'squash' })),
    ...between.map((commit) => ({ commit })),
  ];
  const rewrite = await rearrange(context, line, { stretch, steps });
  context.report.note(`The result takes the place of the oldest, ${describeCommit(oldest)}`);
  const commands = [
    detachAt(oldest.id),
    ...cherryPicks(context, later, '--no-commit'),
    git('commit', '--amend', '--allow-empty', ...messageFlags(message)),
    ...cherryPicks(context, between),
    restOfLine(context, rewrite, (stretch.at(-1) as Commit).id),
  ];
  return { rewrite, commands };
}
