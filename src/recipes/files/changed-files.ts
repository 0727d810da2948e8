import { treeOf } from '../../git/commits.js';
import { ignoredPaths } from '../../git/ignored.js';
import type { ObjectId, RepoPath } from '../../git/names.js';
import type { ChangeKind, Status } from '../../git/status.js';
import { diffTrees } from '../../git/trees.js';
import type { Context } from '../../resolvers/context.js';
import { type FileChoice, matchFiles, pickFiles } from '../../resolvers/files.js';
import { RefusalWithOffers } from '../../resolvers/questions.js';
import { type AddedAndDeleted, type Direction, fileFolderSwaps, Ties } from '../../resolvers/ties.js';
import type { Area } from '../../specs/file-commands.js';
import { isPartial } from '../../specs/file-commands.js';
import type { FileSelection } from '../../specs/kinds.js';
import { counted, joined } from '../../text/phrases.js';
import { stagedRenames } from '../../workspace/view/draft-status.js';
import type { Entries, WorkingCopy } from '../../workspace/view/working-copy.js';

export const isNestedRepository = (path: RepoPath): boolean => path.endsWith('/');
export const untrackedFiles = ({ untracked }: Status): RepoPath[] =>
  [...untracked].filter((path) => !isNestedRepository(path));

/** One or two by name, more by their number. */
export const describeFiles = (paths: readonly string[]): string =>
  paths.length > 2 ? counted(paths.length, 'file') : joined(paths);

export function changedFiles({ staged, unstaged, conflicted }: Status, area?: Area): Set<RepoPath> {
  if (area) return new Set((area === 'staged' ? staged : unstaged).keys());
  return new Set([...staged.keys(), ...unstaged.keys(), ...conflicted]);
}

/** The files that the uncommitted work adds, untracked ones included, and those that it deletes. */
export function addedAndDeleted(status: Status): AddedAndDeleted {
  const that = (wanted: ChangeKind): RepoPath[] =>
    [...status.staged, ...status.unstaged].flatMap(([path, kind]) => (kind === wanted ? path : []));
  return { added: [...that('added'), ...untrackedFiles(status)], deleted: that('deleted') };
}

/** Whether a file replaced a folder, or the reverse, at one of these paths. As a pathspec, such a path would match both. */
export function hasSwap(status: Status, paths: readonly RepoPath[]): boolean {
  const swapped = new Set(fileFolderSwaps(addedAndDeleted(status)).flat());
  return paths.some((path) => swapped.has(path));
}

/** Which uncommitted changes must go together. Undefined where every file is selected, as finding renames is slow. */
export async function uncommittedTies(
  { draft }: Context,
  copy: WorkingCopy,
  status: Status,
  direction: Direction,
  files: FileSelection | undefined,
): Promise<Ties | undefined> {
  return isPartial(files)
    ? new Ties(await stagedRenames(draft, copy, status), addedAndDeleted(status), direction)
    : undefined;
}

export async function ignoredFiles({ repository }: Context): Promise<RepoPath[]> {
  return (await ignoredPaths(repository, 'untracked')).filter((path) => !isNestedRepository(path));
}

export async function filesOfCommit({ repository }: Context, commit: ObjectId | null | undefined): Promise<Entries> {
  const files = await diffTrees(repository.objects, repository.objects.emptyTree, await treeOf(repository, commit));
  return new Map(files.map(({ path, to }) => [path, to]));
}

interface Usual {
  /** The files that the request acts on without being told. */
  usual: RepoPath[];
  /** Files that it has nothing to do with. They are looked at second, so that they raise no needless question. */
  unaffected?: RepoPath[];
  extra: RepoPath[];
  known?: RepoPath[];
}

/** The `extra` files matched by a name that matches no other. So naming a folder does not pull in its ignored files. */
export function namedExplicitly(
  context: Context,
  files: FileSelection | undefined,
  { usual, unaffected = [], extra, known = [...usual, ...unaffected, ...extra] }: Usual,
): RepoPath[] {
  return (files?.paths ?? []).flatMap((name) => {
    if (matchFiles(context, name, usual, known).length > 0) return [];
    const named = matchFiles(context, name, extra, known);
    return named.length > 0 && unaffected.length > 0 && matchFiles(context, name, unaffected, known).length > 0
      ? []
      : named;
  });
}

interface ChangedChoice extends Pick<FileChoice, 'otherwise' | 'ties'> {
  changed: ReadonlySet<RepoPath>;
  untracked: RepoPath[];
  /** Left out, only the untracked files that are named count. */
  withUntracked: boolean | undefined;
}

/** The changed and untracked files that a selection picks. */
export async function pickChanged(
  context: Context,
  copy: WorkingCopy,
  files: FileSelection | undefined,
  { changed, untracked, withUntracked, ...choice }: ChangedChoice,
): Promise<RepoPath[]> {
  const others = isPartial(files) ? [...(await copy.tracked()), ...untracked] : [];
  const extra = withUntracked === false ? [] : untracked;
  const named = namedExplicitly(context, files, { usual: [...changed], extra, known: [...changed, ...others] });
  return pickFiles(context, files, { among: [...changed, ...(withUntracked ? untracked : named)], others, ...choice });
}

export function requireNoConflicts({ conflicted }: Status): void {
  if (conflicted.size === 0) return;
  throw new RefusalWithOffers(`Still in conflict: ${joined([...conflicted])}`, 'Resolve that first, then ask again.', [
    { label: 'Resolve the conflict', instead: [{ name: 'resolve_conflict', args: {} }] },
  ]);
}
