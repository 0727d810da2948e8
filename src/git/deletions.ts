import { newlineTerminated } from './bytes.js';
import type { ObjectId, RepoPath } from './names.js';
import type { Repository } from './repository.js';

/** Each file that these commits delete, with the first of them to do so. A merge counts only for what it deleted itself. */
export async function deletionsIn(
  repository: Repository,
  commits: readonly ObjectId[],
): Promise<Map<RepoPath, ObjectId>> {
  const args = ['diff-tree', '--stdin', '-r', '-c', '-z', '--name-only', '--no-renames', '--diff-filter=D'];
  const ids = new Set<string>(commits);
  const deletions = new Map<RepoPath, ObjectId>();
  let commit: ObjectId | undefined;
  for (const record of await repository.records(args, { input: newlineTerminated(commits) })) {
    if (ids.has(record)) commit = record as ObjectId;
    else if (commit && !deletions.has(record as RepoPath)) deletions.set(record as RepoPath, commit);
  }
  return deletions;
}
