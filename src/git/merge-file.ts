import { writeFile } from 'node:fs/promises';
import path from 'node:path';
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
      await writeFile(file, await repository.objects.read(blobs[side]));
      files.push(file);
    }
    const merged = await repository.run(['merge-file', '-p', ...(favour ? [`--${favour}`] : []), ...files], {
      accept: 'any',
    });
    return merged.code === 0 ? repository.objects.write('blob', merged.stdout) : null;
  });
}
