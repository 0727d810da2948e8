import { treeOf } from '../../git/commits.js';
import { ignoredPaths } from '../../git/ignored.js';
import type { ObjectId, RepoPath } from '../../git/names.js';
import type { ChangeKind, Status } from '../../git/status.js';
import { diffTrees } from '../../git/trees.js';
import type { Intent } from '../../language/intent.js';
import type { Context } from '../../resolvers/context.js';
import { type FileChoice, matchFiles, pickFiles } from '../../resolvers/files.js';
import { RefusalWithOffers } from '../../resolvers/questions.js';
import { type Direction, swapsIn, Ties, type Turnover } from '../../resolvers/ties.js';
import type { FileSelection } from '../../specs/kinds.js';
import { counted, joined } from '../../text/phrases.js';
import { filesIn } from '../../translation/selections.js';
import { stagedRenames } from '../../workspace/view/draft-status.js';
import type { Entries, WorkingCopy } from '../../workspace/view/working-copy.js';

export const isNestedRepository = (path: RepoPath): boolean => path.endsWith('/');
export const looseFiles = ({ untracked }: Status): RepoPath[] =>
  [...untracked].filter((path) => !isNestedRepository(path));
export const isSelective = ({ files, except }: Intent): boolean => Boolean(files ?? except);

/** One or two by name, more by their number. */
export const describeFiles = (paths: readonly string[]): string =>
  paths.length > 2 ? counted(paths.length, 'file') : joined(paths);

/** The request's files as pathspecs, for someone who runs the command themselves. */
export function pathsAtHome({ files, except = [] }: Intent): string[] {
  return ['--', ...(files ?? [':/']), ...except.map((name) => `:(exclude)${name}`)];
}

export function changedFiles({ staged, unstaged, conflicted }: Status, area: Intent['area']): Set<RepoPath> {
  if (area) return new Set((area === 'staged' ? staged : unstaged).keys());
  return new Set([...staged.keys(), ...unstaged.keys(), ...conflicted]);
}

/** The files that the uncommitted work adds, untracked ones included, and those that it deletes. */
export function turnoverIn(status: Status): Turnover {
  const that = (wanted: ChangeKind): RepoPath[] =>
    [...status.staged, ...status.unstaged].flatMap(([path, kind]) => (kind === wanted ? path : []));
  return { added: [...that('added'), ...looseFiles(status)], deleted: that('deleted') };
}

/** Whether any of these is where a file and a folder have changed places. As a pathspec, its name would mean both. */
export function hasSwap(status: Status, paths: readonly RepoPath[]): boolean {
  const swapped = new Set(swapsIn(turnoverIn(status)).flat());
  return paths.some((path) => swapped.has(path));
}

/** The uncommitted changes that go together. A request for all of them has no need to know. */
export async function uncommittedTies(
  { draft }: Context,
  copy: WorkingCopy,
  status: Status,
  direction: Direction,
  files: FileSelection | undefined,
): Promise<Ties | undefined> {
  return (files?.paths ?? files?.except)
    ? new Ties(await stagedRenames(draft, copy, status), turnoverIn(status), direction)
    : undefined;
}

export async function ignoredFiles({ repository }: Context): Promise<RepoPath[]> {
  return (await ignoredPaths(repository, 'untracked')).filter((path) => !isNestedRepository(path));
}

export async function filesOfCommit({ repository }: Context, commit: ObjectId | null | undefined): Promise<Entries> {
  const files = await diffTrees(repository.objects, repository.objects.emptyTree, await treeOf(repository, commit));
  return new Map(files.map(({ path, to }) => [path, to]));
}

/** Those of `extra` that a name means although it means none of `usual`: a folder's name alone does not ask for them. */
export function namedOutright(
  context: Context,
  usual: readonly RepoPath[],
  extra: readonly RepoPath[],
  known: readonly RepoPath[] = [...usual, ...extra],
): RepoPath[] {
  return (context.intent.files ?? []).flatMap((name) =>
    matchFiles(context, name, usual, known).length > 0 ? [] : matchFiles(context, name, extra, known),
  );
}

/** The changed files that a request means. An untracked one counts where it is named, or all of them are asked for. */
export async function pickChanged(
  context: Context,
  copy: WorkingCopy,
  {
    changed,
    loose,
    ...choice
  }: { changed: ReadonlySet<RepoPath>; loose: readonly RepoPath[] } & Pick<FileChoice, 'otherwise' | 'ties'>,
): Promise<RepoPath[]> {
  const { intent } = context;
  const others = isSelective(intent) ? [...(await copy.tracked()), ...loose] : [];
  const named = namedOutright(context, [...changed], loose, [...changed, ...others]);
  return pickFiles(context, filesIn(context.intent), {
    among: [...changed, ...(intent.untracked ? loose : named)],
    others,
    ...choice,
  });
}

export function requireNoConflicts({ conflicted }: Status): void {
  if (conflicted.size === 0) return;
  throw new RefusalWithOffers(`Still in conflict: ${joined([...conflicted])}`, 'Resolve that first, then ask again.', [
    { label: 'Resolve the conflict', instead: [{ name: 'resolve_conflict' }] },
  ]);
}
