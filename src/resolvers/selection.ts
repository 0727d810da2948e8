import { type Commit, readCommit, readCommits } from '../git/commits.js';
import { isAncestor, listCommits } from '../git/history.js';
import type { ObjectId, RefName } from '../git/names.js';
import { LIMITS } from '../limits.js';
import type { CommitSelection, Point } from '../specs/kinds.js';
import { counted, joined } from '../text/phrases.js';
import { Refusal } from '../text/problem.js';
import { type BranchWithCommits, pushedPart } from './branches.js';
import { byId, describeCommit, findCommit, lastCommits } from './commits.js';
import { type Context, isOwnEmail } from './context.js';
import { decide, type Option } from './questions.js';
import { passes, searchCommits } from './search.js';
import { countMeant, remoteTips } from './unpushed.js';

/** Every way in which an intent picks commits, switched off, to spread into a copy of it. */
export const NO_SELECTION = {
  count: undefined,
  commits: undefined,
  range: undefined,
  all: undefined,
  unpushed: undefined,
  at: undefined,
  mine: undefined,
  author: undefined,
  since: undefined,
  until: undefined,
} as const;

/** The commits that a selection picks on a branch, newest first. Without one, the last commit. */
export async function selectCommits(
  context: Context,
  line: BranchWithCommits,
  selection: CommitSelection | undefined,
): Promise<Commit[]> {
  const commits = await pickCommits(context, line, selection);
  requireWithinLimit(commits.length);
  if (commits.length === 0) throw new Refusal(`No commits on ${line.name} fit that.`, 'Say "log" to see the history.');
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

/** As `selectCommits`, where none is an answer too. */
export async function pickCommits(
  context: Context,
  line: BranchWithCommits,
  selection: CommitSelection = {},
): Promise<Commit[]> {
  const { except = [] } = selection;
  const commits = await narrowed(context, line, selection);
  const spared = new Set<ObjectId>();
  for (const point of except) spared.add((await findCommit(context, line, point)).id);
  return commits.filter(({ id }) => !spared.has(id));
}

async function narrowed(context: Context, line: BranchWithCommits, selection: CommitSelection): Promise<Commit[]> {
  const { named, range, all, unpushed, pushed, several, mine, since, until, count, except } = selection;
  const start = pushed ? await pushedPart(context, line) : line;
  const isFiltered = Boolean(selection.author ?? since ?? until);
  if (!(named || range || all || unpushed || isFiltered)) {
    // "All but the last" starts from more than one.
    const howMany = count ?? (several || except ? await countMeant(context, start, pushed) : 1);
    const last = await lastCommits(context, start, howMany);
    return mine ? checkedForAuthor(context, start, last) : last;
  }
  const filter = { author: selection.author ?? (mine && isFiltered ? 'me' : undefined), since, until };
  if (!(named || range || unpushed) && isFiltered) {
    const found = await searchCommits(context, [start.tip], filter);
    return found.slice(0, count ?? (all || several || except || since || until ? undefined : 1));
  }
  let commits = named ? await namedCommits(context, line, named) : await stretchOf(context, start, selection);
  if ((named || range) && (all || unpushed || pushed)) {
    const within = new Set((await stretchOf(context, start, { all, unpushed })).map(({ id }) => id));
    commits = commits.filter(({ id }) => within.has(id));
  }
  return commits.filter((commit) => passes(context, commit, filter)).slice(0, count);
}

async function namedCommits(context: Context, line: BranchWithCommits, points: readonly Point[]): Promise<Commit[]> {
  const named = new Map<ObjectId, Commit>();
  for (const point of points) {
    const commit = await findCommit(context, line, point);
    named.set(commit.id, commit);
  }
  return newestFirst(context, [...named.values()]);
}

/** Along first parents: a range, or else back from the tip. */
async function stretchOf(
  context: Context,
  line: BranchWithCommits,
  { range, all, unpushed }: CommitSelection,
): Promise<Commit[]> {
  const { repository } = context;
  const between = async (tip: ObjectId, not: (ObjectId | undefined)[]): Promise<Commit[]> =>
    readCommits(
      repository,
      await listCommits(repository, { from: [tip], not, firstParent: true, limit: LIMITS.commitsInRewrite + 1 }),
    );
  if (!range)
    return between(line.tip, [...(unpushed ? pushedTips(context, line) : []), ...(all ? baseTips(context, line) : [])]);
  let from = await findCommit(context, line, range.from);
  let to = await findCommit(context, line, range.to ?? byId(line.tip));
  if (range.inclusive && (await isAncestor(repository, to.id, from.id))) [from, to] = [to, from];
  return between(to.id, range.inclusive ? [...from.parents] : [from.id]);
}

function pushedTips(context: Context, line: BranchWithCommits): ObjectId[] {
  if (context.draft.hosted)
    throw new Refusal('I see only what has been pushed.', 'For unpushed commits, run `mulligan` in your checkout.');
  const tips = remoteTips(context);
  if (tips.length === 0)
    throw new Refusal(
      `Nothing here has been pushed, so that would be all of ${line.name}`,
      'Say how many commits you mean.',
    );
  return tips;
}

/** Where a branch's own commits begin: at the default branch, or for that branch itself, at what is pushed of it. */
export function baseTips({ draft }: Context, line: BranchWithCommits): (ObjectId | undefined)[] {
  const remote = draft.remotes.usual;
  const trunk =
    (remote && draft.remotes.defaultBranch(remote)) ??
    (['refs/heads/main', 'refs/heads/master'] as RefName[]).find((ref) => draft.refs.has(ref));
  if (!trunk) return [];
  const copies = [trunk, remote && draft.remotes.branch(remote, trunk).tracking].filter(
    (ref) => ref && ref !== line.ref,
  ) as RefName[];
  const tips = copies.map((ref) => draft.refs.get(ref));
  return line.ref === trunk && tips.includes(line.tip) ? [] : tips;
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

/** "My last two commits" are not the last two when a colleague's are on top. */
async function checkedForAuthor(context: Context, line: BranchWithCommits, last: Commit[]): Promise<Commit[]> {
  const other = last.find(({ author }) => !isOwnEmail(context, author.email));
  if (!other || context.person.emails.length === 0) return last;
  const own = (await searchCommits(context, [line.tip], { author: 'me' })).slice(0, last.length);
  const whose = `${describeCommit(other)} is by ${other.author.name}`;
  // Someone with no commits under this address has most likely changed it.
  if (own.length === 0 && !context.draft.hosted) {
    context.report.note(`${whose}, not by ${context.person.emails[0]}`);
    return last;
  }
  const options: Option<'own' | 'last'>[] = [
    ...(own.length > 0 ? [{ label: `Only mine: ${joined(own.map(describeCommit), 3)}`, value: 'own' as const }] : []),
    {
      label: `The last ${counted(last.length, 'commit')}, whoever made ${last.length > 1 ? 'them' : 'it'}`,
      value: 'last',
    },
  ];
  return decide(context, 'whose', { text: `On ${line.name}, ${whose}, not by you. Which do you mean?`, options }) ===
    'own'
    ? own
    : last;
}

/** True where the commits are exactly the newest ones of the line, with none between them. */
export function areAtTip(line: BranchWithCommits, commits: readonly Commit[]): boolean {
  return commits.every((commit, i) => commit.id === (i === 0 ? line.tip : commits[i - 1]?.parents[0]));
}

export async function requireOnBranch(
  { repository }: Context,
  line: BranchWithCommits,
  commits: readonly Commit[],
): Promise<void> {
  if (areAtTip(line, commits)) return;
  const elsewhere = new Set(await listCommits(repository, { from: commits.map(({ id }) => id), not: [line.tip] }));
  const stray = commits.find(({ id }) => elsewhere.has(id));
  if (stray)
    throw new Refusal(
      `${describeCommit(stray)} is not on ${line.name}`,
      'Ask again, and name the branch that it is on.',
    );
}

/** `1a2b3c4 "Subject"`, "the last 2 commits" or "3 commits". */
export function describeCommits(line: BranchWithCommits, commits: readonly Commit[]): string {
  const [only, second] = commits;
  if (only && !second) return describeCommit(only);
  return `${areAtTip(line, commits) ? 'the last ' : ''}${counted(commits.length, 'commit')}`;
}
