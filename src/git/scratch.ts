import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { Config } from './config.js';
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

/**
 * The variables for an empty repository that shares this one's objects and those of its settings that start with one
 * of `prefixes`. Git can make refs and records there that this one never sees.
 */
export function withScratchRepository<T>(
  repository: Repository,
  prefixes: readonly string[],
  work: (env: Environment, gitDir: string) => Promise<T>,
): Promise<T> {
  return withScratchFolder(async (folder) => {
    const { commonDir, hashName } = repository.location;
    const config = await Config.read(repository);
    const gitDir = path.join(folder, 'repository');
    const keys = prefixes.flatMap((prefix) => config.keys(prefix));
    const env: Environment = {
      GIT_DIR: gitDir,
      GIT_COMMON_DIR: undefined,
      GIT_WORK_TREE: undefined,
      GIT_INDEX_FILE: undefined,
    };
    await repository.run(['init', '--quiet', '--bare', '--template=', `--object-format=${hashName}`], { env });
    const settings = keys.flatMap((key, i) => [
      [`GIT_CONFIG_KEY_${i}`, key],
      [`GIT_CONFIG_VALUE_${i}`, config.get(key)],
    ]);
    const shared = { GIT_OBJECT_DIRECTORY: path.join(commonDir, 'objects'), GIT_CONFIG_COUNT: String(keys.length) };
    return work({ ...env, ...Object.fromEntries(settings), ...shared }, gitDir);
  });
}
