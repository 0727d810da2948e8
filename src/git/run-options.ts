// Git options and limits that several commands share.
import { devNull } from 'node:os';

/** Options that keep git from running hooks for work on a scratch index or a scratch ref, which is none of their business. */
export const WITHOUT_HOOKS = [
  `core.hooksPath=${devNull}`,
  'hook.post-index-change.enabled=false',
  'hook.reference-transaction.enabled=false',
].flatMap((setting) => ['-c', setting]);

/** Past this size a blob is never held in memory, by us or, where it can help it, by git. */
export const LARGE_BLOB_BYTES = 8 * 2 ** 20;

/** Options that make git stream such a blob. By itself it maps whole files of up to 512 MiB, and whole packs. */
export const STREAMING = [
  `core.bigFileThreshold=${LARGE_BLOB_BYTES}`,
  'core.packedGitWindowSize=16m',
  'core.packedGitLimit=64m',
].flatMap((setting) => ['-c', setting]);

/** For a call that takes as long as its files are large. */
export const LARGE_BLOB_TIMEOUT_MS = 60 * 60_000;
