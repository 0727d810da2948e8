import { newlineTerminated } from '../git/bytes.js';
import type { ObjectId, RepoPath } from '../git/names.js';
import { usesReftable } from '../git/ref-files.js';
import type { Repository } from '../git/repository.js';
import type { FileEntry } from '../plan/state.js';
import { Disk } from './disk.js';

/** What a reftable repository keeps as refs, and any other as files. A state holds them as files either way. */
const ROOT_REFS = new Set([
  'CHERRY_PICK_HEAD',
  'REVERT_HEAD',
  'REBASE_HEAD',
  'AUTO_MERGE',
  'MERGE_AUTOSTASH',
  'ORIG_HEAD',
]);

export const isRootRef = (repository: Repository, name: string): boolean =>
  ROOT_REFS.has(name) && usesReftable(repository.location);

/** Reads git's record of a paused operation. With `store`, the content of those that are refs can be read as blobs. */
export async function readGitFiles(
  repository: Repository,
  paths: readonly RepoPath[],
  { store = false } = {},
): Promise<Map<RepoPath, FileEntry | null>> {
  const { objects, location } = repository;
  const files = new Disk(location.gitDir, objects).readAll(paths);
  const names = paths.filter((name) => isRootRef(repository, name));
  if (names.length === 0) return files;
  const rows = await repository.lines(['cat-file', '--batch-check=%(objectname)'], { input: newlineTerminated(names) });
  for (const [i, name] of names.entries()) {
    const content = /^[0-9a-f]+$/.test(rows[i] ?? '') ? Buffer.from(`${rows[i]}\n`) : null;
    files.set(
      name,
      content && { kind: 'file', blob: store ? objects.write('blob', content) : objects.hash('blob', content) },
    );
  }
  return files;
}

/** The id that a root ref's entry in a state stands for. */
export async function idIn({ objects }: Repository, file: FileEntry | null): Promise<ObjectId | null> {
  return file && ((await objects.read(file.blob)).toString().trim() as ObjectId);
}
