import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { ObjectId } from './names.js';
import { type Environment, runGit } from './process.js';
import type { Repository } from './repository.js';

/** A private folder that lasts as long as `work` runs. */
export async function withScratchFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = await mkdtemp(path.join(tmpdir(), 'mulligan-'));
  try {
    return await work(folder);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** The variables that point git at an empty index, and an empty folder for its files. */
export function withScratchIndex<T>(work: (env: Environment, folder: string) => Promise<T>): Promise<T> {
  return withScratchFolder(async (scratch) => {
    const folder = path.join(scratch, 'files');
    await mkdir(folder);
    return work({ GIT_INDEX_FILE: path.join(scratch, 'index') }, folder);
  });
}

/** A temporary checkout that borrows the repository's objects. Unlike a linked worktree, it leaves no trace there. */
export function withScratchCheckout<T>(
  repository: Repository,
  work: (folder: string, checkOut: (commit: ObjectId) => Promise<void>) => Promise<T>,
): Promise<T> {
  return withScratchFolder(async (folder) => {
    const place = {
      directory: folder,
      env: { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined },
    };
    await runGit(place, [
      'clone',
      '--quiet',
      '--shared',
      '--no-checkout',
      '--template=',
      '--',
      repository.location.commonDir,
      '.',
    ]);
    return work(
      folder,
      async (commit) => void (await runGit(place, ['checkout', '--quiet', '--force', '--detach', commit])),
    );
  });
}
