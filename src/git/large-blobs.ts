import fs from 'node:fs';
import type { ObjectId } from './names.js';
import type { Repository } from './repository.js';

/** Past this size a blob is never held in memory, by us or, where it can help it, by git. */
const LARGE_BLOB_BYTES = 8 * 2 ** 20;

/** Options that make git stream such a blob. By itself it maps whole files of up to 512 MiB, and whole packs. */
export const STREAMING = [
  `core.bigFileThreshold=${LARGE_BLOB_BYTES}`,
  'core.packedGitWindowSize=16m',
  'core.packedGitLimit=64m',
].flatMap((setting) => ['-c', setting]);

/** For a call that takes as long as its files are large. */
export const LARGE_BLOB_TIMEOUT_MS = 60 * 60_000;

export async function isLargeBlob({ objects }: Repository, id: ObjectId): Promise<boolean> {
  return !objects.isInMemory(id) && ((await objects.info(id))?.size ?? 0) > LARGE_BLOB_BYTES;
}

/** For looking inside a file where that is only a courtesy. Null for a large one. */
export async function readSmallBlob(repository: Repository, id: ObjectId): Promise<Buffer | null> {
  return (await isLargeBlob(repository, id)) ? null : repository.objects.read(id);
}

/** Writes a blob of any size to a new file. `isLarge` spares asking, for a caller that knows. */
export async function writeBlobToFile(
  repository: Repository,
  id: ObjectId,
  file: Buffer | string,
  { mode, isLarge }: { mode?: number; isLarge?: boolean } = {},
): Promise<void> {
  if (!(isLarge ?? (await isLargeBlob(repository, id))))
    return fs.writeFileSync(file, await repository.objects.read(id), { flag: 'wx', mode });
  const stdout = fs.openSync(file, 'wx', mode);
  try {
    await repository.run([...STREAMING, 'cat-file', 'blob', id], {
      files: { stdout },
      timeoutMs: LARGE_BLOB_TIMEOUT_MS,
    });
  } finally {
    fs.closeSync(stdout);
  }
}
