// Finds out whether a bare clone can still be trusted. Each function gives git's words for what is wrong, if anything is.

import path from 'node:path';
import { gitsWords, type RunOptions, type RunResult, runGit } from './process.js';

const FSCK_TIMEOUT_MS = 60 * 60_000;
/** Oddities of the history itself, such as a malformed date. A new clone would have them too. */
const NO_DAMAGE = /^(notice|Checking|warning in |error in (commit|tree|tag|blob) \w+: \w+: ).*/gm;

function run(gitDir: string, args: string[], options?: RunOptions): Promise<RunResult> {
  // Run from the parent folder, since `gitDir` itself may no longer be a folder.
  return runGit({ directory: path.dirname(gitDir), env: { GIT_DIR: gitDir, GIT_WORK_TREE: undefined } }, args, {
    accept: 'any',
    ...options,
  });
}

/** Opens the clone, and reads its remote and the object behind each ref. */
export async function quickDamageCheck(gitDir: string): Promise<string | undefined> {
  const refs = await run(gitDir, ['for-each-ref', '--format=%(objecttype)']);
  if (refs.code !== 0 || /broken ref/.test(refs.stderr)) return gitsWords(refs.stderr);
  const remote = await run(gitDir, ['config', '--local', 'remote.origin.url']);
  return remote.code === 0 ? undefined : 'its config names no remote';
}

/** Also reads every object, with `git fsck`. */
export async function fullDamageCheck(gitDir: string, signal?: AbortSignal): Promise<string | undefined> {
  const plain = await quickDamageCheck(gitDir);
  if (plain) return plain;
  const { code, stdout, stderr } = await run(gitDir, ['fsck', '--no-dangling', '--no-reflogs', '--no-progress'], {
    timeoutMs: FSCK_TIMEOUT_MS,
    signal,
  });
  return (code !== 0 && gitsWords(`${stderr}\n${stdout}`.replace(NO_DAMAGE, ''))) || undefined;
}
