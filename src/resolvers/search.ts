import { newlineTerminated } from '../git/bytes.js';
import { type Commit, readCommits } from '../git/commits.js';
import { listCommits } from '../git/history.js';
import type { ObjectId, RepoPath } from '../git/names.js';
import { wordsIn } from '../language/words/shapes.js';
import type { Point } from '../specs/kinds.js';
import { type Context, isOwnEmail } from './context.js';
import { bestFitting, HALF_THE_WORDS, tellingWords } from './descriptions.js';
import { matchFiles } from './files.js';

export type CommitFilter = Omit<Extract<Point, { by: 'search' }>, 'by' | 'newest' | 'parent'>;

export const COMMITS_SEARCHED = 5000;
const DESCRIBED_BY_FILES = 50;

/**
 * The newest commits that pass the filter. For words, only the best kind of match: the subject, a phrase in it, or
 * its words. A loose search is for a description from memory, and goes on to some of the words and to the files changed.
 */
export async function searchCommits(
  context: Context,
  tips: readonly (ObjectId | null | undefined)[],
  filter: CommitFilter,
  { isLoose = false } = {},
): Promise<Commit[]> {
  const { repository } = context;
  const paths = filter.file ? await pathsInHistory(context, tips, filter.file) : undefined;
  const ids =
    filter.author === 'me' && !paths
      ? await ownCommits(context, tips)
      : await listCommits(repository, { from: tips, limit: COMMITS_SEARCHED, paths });
  const commits = (await readCommits(repository, ids)).filter((commit) => matchesFilter(context, commit, filter));
  if (!filter.words) return commits;
  const matches = bestMatches(commits, filter.words, isLoose);
  return matches.length === 0 && isLoose ? byFilesChanged(context, commits, filter.words) : matches;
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
    : names.split(/[\s@._+-]+/).some((part) => part.startsWith(wanted) || `${part}s` === wanted);
}

function bestMatches(commits: readonly Commit[], words: string, isLoose: boolean): Commit[] {
  const phrase = ` ${wordsIn(words).join(' ')} `;
  const fitting = (least: number): Commit[] =>
    bestFitting(commits, tellingWords(words), ({ subject }) => subject, least);
  const searches: (() => Commit[])[] = [
    () => commits.filter(({ subject }) => subject.toLowerCase() === words.toLowerCase()),
    () => commits.filter(({ subject }) => phrase.trim() && ` ${wordsIn(subject).join(' ')} `.includes(phrase)),
    () => fitting(1),
    () => commits.filter(({ message }) => message.toString().toLowerCase().includes(words.toLowerCase())),
    () => (isLoose ? fitting(HALF_THE_WORDS) : []),
  ];
  for (const search of searches) {
    const matches = search();
    if (matches.length > 0) return matches;
  }
  return [];
}

/** "The navbar commit" may be the one that changed navbar.js, whatever its message says. */
async function byFilesChanged({ repository }: Context, commits: readonly Commit[], words: string): Promise<Commit[]> {
  const recent = commits.slice(0, DESCRIBED_BY_FILES);
  const diff = ['diff-tree', '--stdin', '-r', '-z', '--root', '--no-renames', '--name-only'];
  const titles = new Map<string, string>(recent.map(({ id }) => [id, '']));
  let current = '';
  // Git prints each commit's id, then its paths.
  for (const record of await repository.records(diff, { input: newlineTerminated([...titles.keys()]) })) {
    if (titles.has(record)) current = record;
    else titles.set(current, `${titles.get(current)} ${record}`);
  }
  return bestFitting(recent, tellingWords(words), ({ id }) => titles.get(id) ?? '', HALF_THE_WORDS);
}
