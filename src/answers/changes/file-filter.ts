import { changesBetween } from '../../git/commits.js';
import type { ObjectId, RepoPath } from '../../git/names.js';
import type { Repository } from '../../git/repository.js';
import type { TreeChange } from '../../git/trees.js';
import type { Context } from '../../resolvers/context.js';
import { matchFiles } from '../../resolvers/files.js';
import type { FileSelection } from '../../specs/kinds.js';

/** Whether a selection of files includes a path. `known` gives the unchanged files that may be named. */
export async function fileFilter(
  context: Context,
  { paths, except = [] }: FileSelection | undefined = {},
  changed: readonly RepoPath[],
  known: () => Promise<RepoPath[]>,
): Promise<(path: RepoPath) => boolean> {
  if (!paths && except.length === 0) return () => true;
  const [candidates, all] = [[...new Set(changed)], [...new Set([...changed, ...(await known())])]];
  const meant = (names: string[]): Set<RepoPath> =>
    new Set(names.flatMap((name) => matchFiles(context, name, candidates, all)));
  const [wanted, spared] = [paths && meant(paths), meant(except)];
  return (path) => (!wanted || wanted.has(path)) && !spared.has(path);
}

export async function filesOf(repository: Repository, commit: ObjectId | null | undefined): Promise<RepoPath[]> {
  return commit ? ((await repository.records(['ls-tree', '-r', '-z', '--name-only', commit])) as RepoPath[]) : [];
}

/** The changes between two commits, in the selected files. */
export async function selectedChanges(
  context: Context,
  files: FileSelection | undefined,
  from: ObjectId | null | undefined,
  to: ObjectId | null,
): Promise<TreeChange[]> {
  const changes = await changesBetween(context.repository, from, to);
  const paths = changes.map(({ path }) => path);
  const isWanted = await fileFilter(context, files, paths, () => filesOf(context.repository, to));
  return changes.filter(({ path }) => isWanted(path));
}
