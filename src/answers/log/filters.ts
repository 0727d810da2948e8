import { newlineTerminated } from '../../git/bytes.js';
import type { Commit } from '../../git/commits.js';
import { readCommits } from '../../git/commits.js';
import { listCommits } from '../../git/history.js';
import type { ObjectId } from '../../git/names.js';
import type { Branch, BranchWithCommits } from '../../resolvers/branches.js';
import { pushedPart } from '../../resolvers/branches.js';
import { findCommit, findRevision } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import type { CommitFilter } from '../../resolvers/search.js';
import { pathsInHistory, searchCommits } from '../../resolvers/search.js';
import { pickCommits } from '../../resolvers/selection.js';
import type { FileSelection } from '../../specs/kinds.js';
import type { Args } from '../../specs/specs.js';

/**
 * The commits of these branches that pass a log's filters, newest first, or null where there are no filters.
 * A log reads two parts of a selection its own way: `count` only limits what is shown, and a filter by author or time
 * keeps every match.
 */
export async function filteredCommits(
  context: Context,
  branch: Branch,
  branches: readonly BranchWithCommits[],
  { commits = {}, target, files, search }: Args<'log'>,
): Promise<Commit[] | null> {
  const { repository } = context;
  const { count, several: _, mine, author: named, since, until, pushed, except = [], ...part } = commits;
  // On the branch that the user has checked out, "my last two commits" are simply the last two.
  const author = named ?? (mine && !(count && branch.checkedOut) ? 'me' : undefined);
  const starts = pushed ? await Promise.all(branches.map((each) => pushedPart(context, each))) : branches;
  const tips = [...new Set(starts.map(({ tip }) => tip))];

  const lists: Commit[][] = [];
  if (author || since || until || files?.paths || search)
    lists.push(await searched(context, tips, files?.paths, { author, since, until, words: search }));
  if (Object.values(part).some(Boolean)) {
    const picked: Commit[][] = [];
    for (const each of branches)
      picked.push(await pickCommits(context, each, { ...part, pushed, several: Boolean(part.words ?? part.file) }));
    lists.push(union(picked));
  }
  if (target) {
    const not = [await findRevision(context, branch, target)];
    lists.push(await readCommits(repository, await listCommits(repository, { from: tips, not })));
  }
  if (lists.length === 0 && !pushed && !files?.except && except.length === 0) return null;

  const [first = await searchCommits(context, tips, {}), ...rest] = lists;
  const required = rest.map((list) => new Set(list.map(({ id }) => id)));
  const spared = new Set<ObjectId>();
  for (const point of except) spared.add((await findCommit(context, branch, point)).id);
  const found = first.filter(({ id }) => !spared.has(id) && required.every((ids) => ids.has(id)));
  return files?.except ? changingOtherFiles(context, tips, found, files) : found;
}

function union(lists: readonly Commit[][]): Commit[] {
  const commits = [...new Map(lists.flat().map((commit) => [commit.id, commit])).values()];
  return lists.length > 1 ? commits.sort((a, b) => b.committer.time - a.committer.time) : commits;
}

/** Where no message has the filter's words, they are looked for in the changes. */
async function searched(
  context: Context,
  tips: ObjectId[],
  paths: string[] | undefined,
  { words, ...filter }: CommitFilter,
): Promise<Commit[]> {
  const lists: Commit[][] = [];
  for (const file of paths ?? [undefined]) {
    const byMessage = await searchCommits(context, tips, { ...filter, file, words });
    lists.push(
      words && byMessage.length === 0
        ? await changingText(context, await searchCommits(context, tips, { ...filter, file }), words)
        : byMessage,
    );
  }
  return union(lists);
}

/** The commits that add or remove the text. It is joined to -S, so git cannot read it as an option. */
async function changingText({ repository }: Context, commits: readonly Commit[], search: string): Promise<Commit[]> {
  const input = newlineTerminated(commits.map(({ id }) => id));
  const changing = new Set(
    await repository.lines(['diff-tree', '--stdin', '-r', '--root', '-s', `-S${search.replaceAll('\0', '')}`], {
      input,
    }),
  );
  return commits.filter(({ id }) => changing.has(id));
}

/** The commits that change a file of the selection which is not one of its exceptions. */
async function changingOtherFiles(
  context: Context,
  tips: ObjectId[],
  commits: readonly Commit[],
  { paths, except = [] }: FileSelection,
): Promise<Commit[]> {
  const meant = async (names: string[]): Promise<Set<string>> =>
    new Set((await Promise.all(names.map((name) => pathsInHistory(context, tips, name)))).flat());
  const [wanted, spared] = [paths && (await meant(paths)), await meant(except)];
  const ids = new Set<string>(commits.map(({ id }) => id));
  const diff = ['diff-tree', '--stdin', '-r', '-z', '--root', '--no-renames', '--name-only'];
  const kept = new Set<string>();
  let current = '';
  // Git prints each commit's id, then its paths.
  for (const record of await context.repository.records(diff, { input: newlineTerminated([...ids]) })) {
    if (ids.has(record)) current = record;
    else if (!spared.has(record) && (!wanted || wanted.has(record))) kept.add(current);
  }
  return commits.filter(({ id }) => kept.has(id));
}
