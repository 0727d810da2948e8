import type { Config } from './config.js';
import type { RepoPath } from './names.js';
import type { Repository } from './repository.js';
import { withScratchIndex } from './scratch.js';
import { editTree, MODE } from './trees.js';

/** The paths that a sparse checkout keeps off the disk. */
export async function outsideSparseCheckout(
  repository: Repository,
  config: Config,
  paths: readonly RepoPath[],
): Promise<RepoPath[]> {
  if (paths.length === 0 || !config.flag('core.sparsecheckout')) return [];
  // Git has no command that answers this before 2.41, so it checks out empty files of these names elsewhere.
  const { objects } = repository;
  const empty = { mode: MODE.file, id: objects.write('blob', Buffer.alloc(0)) };
  const tree = await editTree(objects, objects.emptyTree, new Map(paths.map((path) => [path, empty])));
  return withScratchIndex(async (index, folder) => {
    const env = { ...index, GIT_DIR: repository.location.gitDir, GIT_WORK_TREE: folder };
    await repository.run(['-c', 'index.sparse=false', 'read-tree', '-m', '-u', '--no-recurse-submodules', tree], {
      env,
    });
    const rows = await repository.records(['ls-files', '-z', '-t', '--full-name'], { env });
    return rows.filter((row) => row.startsWith('S ')).map((row) => row.slice(2) as RepoPath);
  });
}
