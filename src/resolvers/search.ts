import { stemmer } from 'stemmer';
import { newlineTerminated } from '../git/bytes.js';
import { type Commit, readCommits } from '../git/commits.js';
import { listCommits } from '../git/history.js';
import type { ObjectId, RepoPath } from '../git/names.js';
import type { Point } from '../specs/kinds.js';
import { type Context, isOwnEmail } from './context.js';
import { matchFiles } from './files.js';

export type CommitFilter = Omit<Extract<Point, { by: 'search' }>, 'by' | 'newest'>;

export const COMMITS_SEARCHED = 5000;
const FILLER = new Set(['a', 'an', 'the', 'to', 'of', 'for', 'in', 'on', 'my', 'that', 'about']);

/**
 * The newest commits that pass the filter. For words, only the best kind of match: the subject, a phrase in it, or
 * its words.
 */
export async function searchCommits(
  context: Context,
  tips: readonly (ObjectId | null | undefined)[],
  filter: CommitFilter,
): Promise<Commit[]> {
  const { repository } = context;
  const paths = filter.file ? await pathsInHistory(context, tips, filter.file) : undefined;
  const ids =
    filter.author === 'me' && !paths
      ? await ownCommits(context, tips)
      : await listCommits(repository, { from: tips, limit: COMMITS_SEARCHED, paths });
  const commits = (await readCommits(repository, ids)).filter((commit) => matchesFilter(context, commit, filter));
  return filter.words ? bestMatches(commits, filter.words) : commits;
}

export function matchesFilter(
  context: Context,
  commit: Commit,
  { since, until, merge, author }: CommitFilter,
): boolean {
  const time = commit.committer.time * 1000;
  return (
    (since === undefined || time >= Date.parse(since)) &&
    (until === undefined || time <= Date.parse(until)) &&
    (merge === undefined || merge === commit.parents.length > 1) &&
    (author === undefined || isBy(context, commit, author))
  );
}

/** Lists authors without reading each commit, because many requests say "my" and must stay quick. */
async function ownCommits(context: Context, tips: readonly (ObjectId | null | undefined)[]): Promise<ObjectId[]> {
  const from = tips.filter((tip) => typeof tip === 'string');
  if (from.length === 0) return [];
  const format = ['--no-commit-header', '--encoding=UTF-8', '--format=%H %ae'];
  const rows = await context.repository.lines(['rev-list', `--max-count=${COMMITS_SEARCHED}`, ...format, '--stdin'], {
    input: newlineTerminated(from),
  });
  return rows.flatMap((row) => {
    const space = row.indexOf(' ');
    return isOwnEmail(context, row.slice(space + 1)) ? (row.slice(0, space) as ObjectId) : [];
  });
}

/** The paths that a name means, among the files of today or, failing that, those deleted along the way. */
export async function pathsInHistory(
  context: Context,
  tips: readonly (ObjectId | null | undefined)[],
  name: string,
): Promise<RepoPath[]> {
  const input = tips.flatMap((tip) => (tip ? `${tip}\n` : [])).join('');
  const newest = tips.find(Boolean);
  const present = (
    newest ? await context.repository.records(['ls-tree', '-r', '-z', '--name-only', newest]) : []
  ) as RepoPath[];
  if (present.some((file) => `/${file}/`.includes(`/${name}/`))) return matchFiles(context, name, present);
  const commits = await context.repository.text(['rev-list', `--max-count=${COMMITS_SEARCHED}`, '--stdin'], { input });
  const diff = ['diff-tree', '--stdin', '-r', '-z', '--root', '--no-commit-id', '--no-renames', '--name-only'];
  const touched = (await context.repository.records(diff, { input: `${commits}\n` })) as RepoPath[];
  return matchFiles(context, name, [...new Set([...present, ...touched])]);
}

function isBy(context: Context, { author }: Commit, who: string): boolean {
  const wanted = who.toLowerCase().replace(/^@/, '');
  if (wanted === 'me') return isOwnEmail(context, author.email);
  const names = `${author.name} ${author.email}`.toLowerCase();
  return wanted.includes(' ') || wanted.includes('@')
    ? names.includes(wanted)
    : names.split(/[\s@._+-]+/).some((part) => part.startsWith(wanted));
}

function bestMatches(commits: readonly Commit[], words: string): Commit[] {
  const tokens = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  const phrase = tokens(words).join(' ');
  const stems = tokens(words)
    .filter((word) => !FILLER.has(word))
    .map(stemmer);
  const tests: ((commit: Commit) => boolean)[] = [
    ({ subject }) => subject.toLowerCase() === words.toLowerCase(),
    ({ subject }) => phrase !== '' && ` ${tokens(subject).join(' ')} `.includes(` ${phrase} `),
    ({ subject }) => stems.length > 0 && stems.every((stem) => tokens(subject).some((word) => stemmer(word) === stem)),
    ({ message }) => message.toString().toLowerCase().includes(words.toLowerCase()),
  ];
  for (const test of tests) {
    const matches = commits.filter(test);
    if (matches.length > 0) return matches;
  }
  return [];
}
