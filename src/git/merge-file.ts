import { closeSync, openSync, readSync } from 'node:fs';
import path from 'node:path';
import { storeRawFiles } from './filters.js';
import { writeBlobToFile } from './large-blobs.js';
import type { Sides } from './merge.js';
import type { ObjectId } from './names.js';
import type { Repository } from './repository.js';
import { withScratchFolder } from './scratch.js';

/** Merges three versions of a text. Null on a conflict that `favour` does not settle, and for binary files. */
export function mergeBlobs(
  repository: Repository,
  blobs: Sides<ObjectId>,
  favour?: 'ours' | 'theirs',
): Promise<ObjectId | null> {
  return withScratchFolder(async (folder) => {
    const files: string[] = [];
    for (const side of ['ours', 'base', 'theirs'] as const) {
      const file = path.join(folder, side);
      await writeBlobToFile(repository, blobs[side], file);
      files.push(file);
    }
    // Check first, as git would read all three files whole before finding that one is binary.
    if (files.some(isBinary)) return null;
    const { code } = await repository.run(['merge-file', ...(favour ? [`--${favour}`] : []), ...files], {
      accept: 'any',
    });
    return code === 0 ? ((await storeRawFiles(repository, files.slice(0, 1)))[0] ?? null) : null;
  });
}

/** By git's own test: a NUL among the first 8,000 bytes. */
function isBinary(file: string): boolean {
  const [descriptor, start] = [openSync(file, 'r'), Buffer.alloc(8000)];
  try {
    return start.subarray(0, readSync(descriptor, start)).includes(0);
  } finally {
    closeSync(descriptor);
  }
}
