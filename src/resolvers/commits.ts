import { type Commit, readCommit } from '../git/commits.js';
import { firstParents, listCommits, parseRevision, peel } from '../git/history.js';
import { type ObjectId, type RefName, shortId, tagRef } from '../git/names.js';
import { readReflog } from '../git/reflog.js';
import type { Point } from '../specs/kinds.js';
import { ago, counted, shortened } from '../text/phrases.js';
import { Refusal } from '../text/problem.js';
import { askWhichRef, type Branch, findBranch, findTracking, pushedPart, requireCommits } from './branches.js';
import type { Context } from './context.js';
import { defaultBranchTips } from './default-branch.js';
import { decide, type Offer, RefusalWithOffers } from './questions.js';
import { searchCommits } from './search.js';

const MOST_OPTIONS = 8;

/** `1a2b3c4 "Try a cache"` */
export const describeCommit = ({ id, subject }: Commit): string =>
  `${shortId(id)} "${shortened(subject, 60).replaceAll('"', "'")}"`;

const showHistory = ({ name }: Branch): Offer => ({
  label: `Show the history of ${name}`,
  instead: [{ name: 'log', args: { branch: name } }],
});

/**
 * The commit that the user pointed at, counted from `branch`. A search looks on that branch first,
 * then on every branch. Asks where several fit.
 */
export async function findCommit(context: Context, branch: Branch, point: Point): Promise<Commit> {
  let commit = await readCommit(context.repository, await locate(context, branch, point));
  if ('parent' in point && point.parent) {
    const [parent] = commit.parents;
    if (!parent) throw new Refusal(`Nothing comes before ${describeCommit(commit)}.`, 'Say "log" to see the history.');
    commit = await readCommit(context.repository, parent);
  }
  context.report.discussed.commit = commit.id;
  return commit;
}

async function locate(context: Context, branch: Branch, point: Point): Promise<ObjectId> {
  const { repository, report } = context;
  if (point.by === 'revision') return findRevision(context, branch, point.text);
  if (point.by === 'search') return findBySearch(context, branch, point);
  const { tip } = requireCommits(branch);
  switch (point.by) {
    case 'position': {
      const counting = point.pushed ? await pushedPart(context, { ...branch, tip }) : { ...branch, tip };
      return ((await lastCommits(context, counting, point.back + 1)).at(-1) as Commit).id;
    }
    case 'root':
      return (await repository.text(['rev-list', '--first-parent', '--max-parents=0', tip])) as ObjectId;
    case 'oldest': {
      const not = defaultBranchTips(context, { ...branch, tip });
      const oldest = (await listCommits(repository, { from: [tip], not, firstParent: true })).at(
        -1 - (point.later ?? 0),
      );
      if (!oldest)
        throw new RefusalWithOffers(
          `${branch.name} has ${point.later ? 'too few' : 'no'} commits of its own.`,
          'Name the commit.',
          [showHistory(branch)],
        );
      return oldest;
    }
    case 'time':
      return positionAt(context, branch, Date.parse(point.at) / 1000);
    case 'discussed':
      return report.discussed.commit && (await repository.objects.info(report.discussed.commit))
        ? report.discussed.commit
        : tip;
  }
}

/** The last `count` commits of a branch, newest first. Refuses where there are fewer. */
export async function lastCommits(context: Context, branch: Branch, count: number): Promise<Commit[]> {
  const { tip } = requireCommits(branch);
  if (count < 1)
    throw new Refusal('Zero commits leaves nothing to do.', 'Say how many you mean, such as "the last 2 commits".');
  const commits = await firstParents(context.repository, tip, Math.min(count, 64));
  const available =
    commits.length < 64
      ? commits.length
      : (await listCommits(context.repository, { from: [tip], firstParent: true, limit: Math.min(count, 2 ** 30) }))
          .length;
  if (available >= count) return count <= 64 ? commits : firstParents(context.repository, tip, count);
  const isCut = context.repository.shallow.size > 0;
  throw new RefusalWithOffers(
    `${branch.name} has only ${counted(available, 'commit')}${isCut ? ' in this shallow clone' : ''}, and that request needs ${count.toLocaleString('en')}.`,
    isCut
      ? 'Run `git fetch --unshallow` to get the rest, or ask for fewer.'
      : 'Ask for fewer, or look at the history first.',
    [showHistory(branch)],
  );
}

/** A branch, a tag, an id, or git's syntax on top of one. Names are read from the draft, so earlier steps count. */
export async function findRevision(context: Context, branch: Branch, text: string): Promise<ObjectId> {
  const { draft, repository } = context;
  const [, name = '', suffix = ''] = /^(.*?)((?:[~^]\d*)*)$/s.exec(text) ?? [];
  const isHead = /^(head|@|)$/i.test(name);
  const named = isHead ? undefined : findRef(context, name);
  const known = isHead ? requireCommits(branch).tip : named && draft.tip(named);
  const start =
    known ?? (await parseRevision(repository, name.replace(/^head(?=@)/i, 'HEAD'))) ?? unknownName(context, name);
  const id = suffix ? await parseRevision(repository, `${start}${suffix}`) : await peel(repository, start);
  if (id && (await repository.objects.info(id))?.type === 'commit') return id;
  if (!suffix) throw new Refusal(`${text} is not a commit.`, 'Name a commit, a branch or a tag of one.');
  const length = (await listCommits(repository, { from: [start], firstParent: true })).length;
  throw new Refusal(
    `There is no ${text}: ${name || 'HEAD'} goes back only ${counted(length, 'commit')}, counting itself.`,
    'Say "log" to see the history.',
  );
}

/** The branch, tag or remote-tracking branch of that name. Asks where a branch and a tag share it. */
export function findRef(context: Context, name: string): RefName | undefined {
  const { draft } = context;
  const branch = findBranch(draft, name);
  const tag = [tagRef(name), tagRef(name.replace(/^(refs\/)?tags\//, ''))].find((ref) => draft.refs.has(ref));
  if (!branch || !tag || draft.refs.get(branch) === draft.refs.get(tag))
    return branch ?? tag ?? findTracking(draft, name);
  const options = [
    { label: `The branch ${name}`, value: branch },
    { label: `The tag ${name}`, value: tag },
  ];
  return decide(context, `ref:${name}`, {
    text: `Both a branch and a tag are called ${name}\nWhich do you mean?`,
    options,
  });
}

function unknownName(context: Context, name: string): ObjectId {
  if (/^[0-9a-f]{4,64}$|@\{|_HEAD$/i.test(name)) {
    throw new Refusal(
      `I cannot find one commit called ${name}`,
      'Check it against "log". If it is an id, give more of it, or fetch first if it is a new one.',
    );
  }
  return context.draft.tip(askWhichRef(context, name, [...context.draft.refs.keys()], 'branch or tag')) as ObjectId;
}

async function findBySearch(
  context: Context,
  branch: Branch,
  point: Extract<Point, { by: 'search' }>,
): Promise<ObjectId> {
  let matches: Commit[] = [];
  for (const isLoose of point.words ? [false, true] : [false])
    for (const tips of [[branch.tip], [...context.draft.refs.values()]])
      if (matches.length === 0) matches = await searchCommits(context, tips, point, { isLoose });
  // A merge's subject only repeats a branch's name.
  if (point.words && !point.merge && matches.some(({ parents }) => parents.length < 2))
    matches = matches.filter(({ parents }) => parents.length < 2);
  const [first, second] = matches;
  if (!first) {
    throw new RefusalWithOffers(
      `I found no recent commit ${point.words ? `about "${point.words}"` : 'like that'}.`,
      'Name it by its id, or by other words of its message.',
      [showHistory(branch)],
    );
  }
  if (!second || point.newest) return first.id;
  return decideCommit(context, `commit:${JSON.stringify(point)}`, {
    text: `${counted(matches.length, 'commit')} fit${matches.length > MOST_OPTIONS ? '; these are the newest' : ''}. Which do you mean?`,
    commits: matches.slice(0, MOST_OPTIONS),
    label: (commit) => `${describeCommit(commit)} by ${commit.author.name}, ${ago(commit.committer.time)}`,
  }).id;
}

/**
 * Asks which commit is meant. The answer is stored by tree and subject, because a commit that an earlier step made
 * gets a new id on each run.
 */
export function decideCommit(
  context: Context,
  key: string,
  { text, commits, label }: { text: string; commits: readonly Commit[]; label: (commit: Commit) => string },
): Commit {
  const contents = commits.map(({ tree, subject }) => `${tree} ${subject}`);
  const options = commits.map((commit, i) => ({
    label: label(commit),
    value: `${contents[i]} ${contents.slice(i).filter((content) => content === contents[i]).length}`,
  }));
  const chosen = decide(context, key, { text, options });
  return commits[options.findIndex(({ value }) => value === chosen)] as Commit;
}

/** Where a branch stood at a time, by the reflog or in a hosted clone by the journal. Undefined before those begin. */
async function recordedPosition(context: Context, branch: Branch, time: number): Promise<ObjectId | undefined> {
  const { draft, repository, journal } = context;
  if (!draft.hosted)
    return (await readReflog(repository, branch.ref ?? 'HEAD')).find((entry) => entry.time <= time)?.id;
  if (!branch.ref || (journal.remoteMoves.lastSnapshot()?.firstAt ?? Infinity) > time * 1000) return undefined;
  const next = journal.remoteMoves.of(branch.ref).findLast(({ at }) => at > time * 1000);
  return (next ? next.fromId : branch.tip) ?? undefined;
}

/** Where no record says where the branch stood, commit dates decide. */
async function positionAt(context: Context, branch: Branch, time: number): Promise<ObjectId> {
  const { repository } = context;
  const id =
    (await recordedPosition(context, branch, time)) ??
    (await repository.text([
      'rev-list',
      '--first-parent',
      '--max-count=1',
      `--min-age=${Math.floor(time)}`,
      requireCommits(branch).tip,
    ]));
  if (!id) throw new Refusal(`${branch.name} had no commits ${ago(time)}.`, 'Name a later time, or a commit.');
  return id as ObjectId;
}
