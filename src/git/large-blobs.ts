import fs from 'node:fs';
import type { ObjectId } from './names.js';
import type { Repository } from './repository.js';
import { LARGE_BLOB_BYTES, LARGE_BLOB_TIMEOUT_MS, STREAMING } from './run-options.js';

export async function isLargeBlob({ objects }: Repository, id: ObjectId): Promise<boolean> {
  return !objects.isInMemory(id) && ((await objects.info(id))?.size ?? 0) > LARGE_BLOB_BYTES;
}

/** A blob's content, or null if it is large. For callers that can do without it. */
export async function readSmallBlob(repository: Repository, id: ObjectId): Promise<Buffer | null> {
  return (await isLargeBlob(repository, id)) ? null : repository.objects.read(id);
}

/** Writes a blob of any size to a new file. Passing `isLarge` saves looking up its size. */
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
