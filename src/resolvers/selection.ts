import { type Commit, readCommit, readCommits } from '../git/commits.js';
import { isAncestor, listCommits, type Walk } from '../git/history.js';
import type { ObjectId } from '../git/names.js';
import { LIMITS } from '../limits.js';
import type { CommitSelection, Point } from '../specs/kinds.js';
import { byRevision } from '../specs/kinds.js';
import { counted, joined } from '../text/phrases.js';
import { Refusal } from '../text/problem.js';
import { type BranchWithCommits, pushedPart } from './branches.js';
import { describeCommit, findCommit, lastCommits } from './commits.js';
import { type Context, isOwnEmail } from './context.js';
import { defaultBranch, defaultBranchTips } from './default-branch.js';
import { decide, type Option } from './questions.js';
import { matchesFilter, searchCommits } from './search.js';
import { impliedCount, trackingTips } from './unpushed.js';

/** The commits that a selection picks on a branch, newest first. Without one, the last commit. */
export async function selectCommits(
  context: Context,
  branch: BranchWithCommits,
  selection: CommitSelection | undefined,
): Promise<Commit[]> {
  const commits = await pickCommits(context, branch, selection);
  requireWithinLimit(commits.length);
  if (commits.length === 0)
    throw new Refusal(`No commits on ${branch.name} fit that.`, 'Say "log" to see the history.');
  context.report.discussed.commit = commits[0]?.id;
  return commits;
}

export function requireWithinLimit(count: number): void {
  if (count <= LIMITS.commitsInRewrite) return;
  throw new Refusal(
    `That would touch more than ${counted(LIMITS.commitsInRewrite, 'commit')}, which is my limit.`,
    'Ask for a shorter stretch.',
  );
}

/** As `selectCommits`, but it may find none, or more than can be rewritten. */
export async function pickCommits(
  context: Context,
  branch: BranchWithCommits,
  selection: CommitSelection = {},
): Promise<Commit[]> {
  const { except = [], mine, pushed } = selection;
  const start = pushed ? await pushedPart(context, branch) : branch;
  const commits = await beforeExceptions(context, branch, start, selection);
  const excepted = new Set<ObjectId>();
  for (const point of except) excepted.add((await findCommit(context, branch, point)).id);
  const isKept = ({ id }: Commit): boolean => !excepted.has(id);
  const other = mine && commits.filter(isKept).find(({ author }) => !isOwnEmail(context, author.email));
  if (!other || context.person.emails.length === 0) return commits.filter(isKept);
  // "My last two commits" reach further back than the last two when a colleague's are on top.
  const own = isOnlyCounted(selection)
    ? (await searchCommits(context, [start.tip], { author: 'me' })).slice(0, commits.length)
    : commits.filter(({ author }) => isOwnEmail(context, author.email));
  return askWhose(context, start, { other, picked: commits.filter(isKept), own: own.filter(isKept) });
}

const isOnlyCounted = ({ named, range, all, unpushed, author, words, file, since, until }: CommitSelection): boolean =>
  !(named || range || all || unpushed || author || words || file || since || until);

/** `start` is the branch, or with `pushed` its pushed part. */
async function beforeExceptions(
  context: Context,
  branch: BranchWithCommits,
  start: BranchWithCommits,
  selection: CommitSelection,
): Promise<Commit[]> {
  const { named, range, all, unpushed, pushed, several, mine, words, file, since, until, count, except } = selection;
  // "All but the last" starts from more than one.
  if (isOnlyCounted(selection))
    return lastCommits(context, start, count ?? (several || except ? await impliedCount(context, start, pushed) : 1));

  const isFiltered = Boolean(selection.author ?? words ?? file ?? since ?? until);
  const filter = { author: selection.author ?? (mine && isFiltered ? 'me' : undefined), words, file, since, until };
  const not = [...(unpushed ? pushedTips(context, branch) : []), ...(all ? defaultBranchTips(context, branch) : [])];
  if (isFiltered && !(named || range || unpushed)) {
    const found = await searchCommits(context, [start.tip], filter);
    // On the default branch, "all of Ann's commits" include the pushed ones.
    const own = all && branch.ref !== defaultBranch(context) ? await within(context, found, start.tip, not) : found;
    return own.slice(0, count ?? (all || several || except || since || until ? undefined : 1));
  }
  // A walk that is cut short must still be over the limit once it is narrowed, or commits would be left out unnoticed.
  const isNarrowed = isFiltered || mine || except || (range && (all || unpushed || pushed));
  const limit = isNarrowed ? undefined : LIMITS.commitsInRewrite + 1;
  let commits: Commit[];
  if (named) commits = await namedCommits(context, branch, named);
  else {
    const walk = range ? await endsOf(context, branch, range) : { from: [start.tip], not };
    commits = await readCommits(
      context.repository,
      await listCommits(context.repository, { ...walk, firstParent: true, limit }),
    );
  }
  if ((named || range) && (all || unpushed || pushed)) commits = await within(context, commits, start.tip, not);
  const found =
    words || file
      ? await searchCommits(
          context,
          commits.map(({ id }) => id),
          filter,
        )
      : undefined;
  const matching = found && new Set(found.map(({ id }) => id));
  return commits.filter((commit) => matching?.has(commit.id) ?? matchesFilter(context, commit, filter)).slice(0, count);
}

/** Those of the commits that `tip` reaches and none of `not` does. */
async function within({ repository }: Context, commits: Commit[], tip: ObjectId, not: Walk['not']): Promise<Commit[]> {
  const reached = new Set(await listCommits(repository, { from: [tip], not }));
  return commits.filter(({ id }) => reached.has(id));
}

async function namedCommits(context: Context, branch: BranchWithCommits, points: readonly Point[]): Promise<Commit[]> {
  const named = new Map<ObjectId, Commit>();
  for (const point of points) {
    const commit = await findCommit(context, branch, point);
    named.set(commit.id, commit);
  }
  return newestFirst(context, [...named.values()]);
}

async function endsOf(
  context: Context,
  branch: BranchWithCommits,
  range: NonNullable<CommitSelection['range']>,
): Promise<Walk> {
  let from = await findCommit(context, branch, range.from);
  let to = await findCommit(context, branch, range.to ?? byRevision(branch.tip));
  if (range.inclusive && (await isAncestor(context.repository, to.id, from.id))) [from, to] = [to, from];
  return { from: [to.id], not: range.inclusive ? from.parents : [from.id] };
}

/** Where the unpushed commits begin. Refuses where that cannot be known. */
function pushedTips(context: Context, branch: BranchWithCommits): ObjectId[] {
  if (context.draft.hosted)
    throw new Refusal('I see only what has been pushed.', 'For unpushed commits, run `mulligan` in your checkout.');
  const tips = trackingTips(context);
  if (tips.length === 0)
    throw new Refusal(
      `Nothing here has been pushed, so that would be all of ${branch.name}`,
      'Say how many commits you mean.',
    );
  return tips;
}

async function newestFirst({ repository }: Context, commits: Commit[]): Promise<Commit[]> {
  if (commits.length < 2) return commits;
  const ids = commits.map(({ id }) => id);
  // Commits can share a second, so ancestry decides, not dates.
  const base = await repository.text(['merge-base', '--octopus', ...ids], { accept: [1] });
  const below = base ? (await readCommit(repository, base as ObjectId)).parents : [];
  const order = await listCommits(repository, { from: ids, not: below, oldestFirst: true });
  return commits.toSorted((a, b) => order.indexOf(b.id) - order.indexOf(a.id));
}

/** The commits were called "mine", but `other` is someone else's. */
function askWhose(
  context: Context,
  branch: BranchWithCommits,
  { other, picked, own }: { other: Commit; picked: Commit[]; own: Commit[] },
): Commit[] {
  const whose = `${describeCommit(other)} is by ${other.author.name}`;
  // In their own checkout, someone with no commits under this address has most likely changed it.
  if (own.length === 0 && context.draft.workingCopy) {
    context.report.note(`${whose}, not by ${context.person.emails[0]}`);
    return picked;
  }
  const options: Option<'own' | 'last'>[] = [
    ...(own.length > 0 ? [{ label: `Only mine: ${joined(own.map(describeCommit), 3)}`, value: 'own' as const }] : []),
    {
      label: `The ${areAtTip(branch, picked) ? 'last ' : ''}${counted(picked.length, 'commit')}, whoever made ${picked.length > 1 ? 'them' : 'it'}`,
      value: 'last',
    },
  ];
  const text = `On ${branch.name}, ${whose}, not by you. Which do you mean?`;
  return decide(context, 'whose', { text, options }) === 'own' ? own : picked;
}

/** True where the commits are exactly the newest ones of the branch, with none between them. */
export function areAtTip(branch: BranchWithCommits, commits: readonly Commit[]): boolean {
  return commits.every((commit, i) => commit.id === (i === 0 ? branch.tip : commits[i - 1]?.parents[0]));
}

export async function requireOnBranch(
  { repository }: Context,
  branch: BranchWithCommits,
  commits: readonly Commit[],
): Promise<void> {
  if (areAtTip(branch, commits)) return;
  const elsewhere = new Set(await listCommits(repository, { from: commits.map(({ id }) => id), not: [branch.tip] }));
  const stray = commits.find(({ id }) => elsewhere.has(id));
  if (stray)
    throw new Refusal(
      `${describeCommit(stray)} is not on ${branch.name}`,
      'Ask again, and name the branch that it is on.',
    );
}

/** `1a2b3c4 "Subject"`, "the last 2 commits" or "3 commits". */
export function describeCommits(branch: BranchWithCommits, commits: readonly Commit[]): string {
  const [only, second] = commits;
  if (only && !second) return describeCommit(only);
  return `${areAtTip(branch, commits) ? 'the last ' : ''}${counted(commits.length, 'commit')}`;
}
