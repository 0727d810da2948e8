import { copyFileSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { encodeBytes } from './bytes.js';
import { branchRef } from './names.js';
import type { Environment } from './process.js';
import { usesReftable } from './ref-files.js';
import { type Head, isOnBranch } from './refs.js';
import type { Repository } from './repository.js';
import { WITHOUT_HOOKS } from './run-options.js';

/**
 * Gives hooks the HEAD that they would see under git, which makes a rebase's commits one by one on a detached HEAD.
 * The folder is laid out like a linked worktree's, so all but HEAD, the index and a merge's record are the real ones.
 */
export async function withStandInHead<T>(
  repository: Repository,
  head: Head | null,
  work: (env: Environment, gitDir: string) => Promise<T>,
): Promise<T> {
  const { root, gitDir, commonDir } = repository.location;
  // Inside the real git folder, so that config which is included by `gitdir:` still applies.
  const folder = mkdtempSync(path.join(gitDir, 'mulligan-head-'));
  const env = { GIT_DIR: folder, GIT_WORK_TREE: root };
  const target = head ?? branchRef('mulligan-unborn');
  try {
    writeFileSync(path.join(folder, 'commondir'), `${commonDir}\n`);
    writeFileSync(path.join(folder, 'HEAD'), encodeBytes(`${isOnBranch(target) ? 'ref: ' : ''}${target}\n`));
    for (const name of ['config.worktree', 'info/sparse-checkout'].filter((own) =>
      existsSync(path.join(gitDir, own)),
    )) {
      mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
      copyFileSync(path.join(gitDir, name), path.join(folder, name));
    }
    if (usesReftable(repository.location)) {
      mkdirSync(path.join(folder, 'reftable'));
      const command = isOnBranch(target) ? ['symbolic-ref'] : ['update-ref', '--no-deref'];
      await repository.run([...WITHOUT_HOOKS, ...command, 'HEAD', target], { env });
    }
    return await work(env, folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
