// Runs one git command that talks to a remote, with progress reports, a stall timeout and plain errors.

import { counted } from '../text/phrases.js';
import { Problem } from '../text/problem.js';
import type { Setting } from './address.js';
import { withSettings } from './address.js';
import type { Config } from './config.js';
import { rememberingPasswords } from './passwords.js';
import { type Environment, gitsWords, HOOK_ENVIRONMENT, type RunOptions, type RunResult, TimedOut } from './process.js';
import type { Route } from './route.js';

export interface Progress {
  /** What is under way, such as "Fetching". */
  task: string;
  stage?: string;
  percent?: number;
}

export interface NetworkOptions {
  onProgress?: (progress: Progress) => void;
  /** Credentials, which must stay out of arguments and config files. */
  env?: Environment;
  /** How long a transfer may make no progress. Leave it out where git may be waiting for a password. */
  stallMs?: number;
  /** Drops a transfer that only reads. A push is always waited for. */
  signal?: AbortSignal;
  /** Shared by the transfers of one task. Once one has stalled, the rest fail at once instead of each waiting. */
  outage?: { problem?: Unreachable };
}

/** The fault lies with the remote or the way to it. */
export class Unreachable extends Problem {}

export const USUAL_STALL_MS = 30_000;
/** Time enough for a person to find a password, or for git to check a large pack that has arrived. */
const LONG_SILENCE_MS = 10 * 60_000;
const PACK_HAS_ARRIVED = /Receiving objects: 100%[^\r\n]*, done\./;
const LOCAL_FAULT =
  /corrupt|bad (object|config)|is empty|inflate|broken ref|does not (point to a valid|match index)|cannot lock ref|insufficient permission|unable to (unpack|update local ref)|cannot read existing object|unresolved delta|did not send all necessary|could not parse commit/i;

export function transferFailure(stderr: string): Problem {
  const own = stderr.replace(/^remote:.*/gm, '');
  if (/No space left on device|Disk quota exceeded/.test(own))
    return new Problem('The disk is full.', 'Free some space, then ask again.');
  if (LOCAL_FAULT.test(own) && !/on the remote side/.test(own))
    return new Problem(
      `The trouble is on this side, not the remote's. Git said: ${gitsWords(own)}`,
      'Fix what git reports, then ask again.',
    );
  const words = gitsWords(stderr.replace(/^(Cloning into|Please make sure|and the repository exists).*/gm, ''));
  return new Unreachable(
    `I could not reach the remote. Git said: ${words}`,
    'Check its address, the network and your access to it, then ask again.',
  );
}

/** Returns whatever the exit code. Throws `Unreachable` if the transfer stalls. */
export async function transfer(
  task: string,
  { url, settings, config }: Pick<Route, 'url' | 'settings'> & { config?: Config },
  { onProgress, env, stallMs, signal, outage }: NetworkOptions,
  run: (options: RunOptions) => Promise<RunResult>,
): Promise<RunResult> {
  if (outage?.problem) throw outage.problem;
  onProgress?.({ task });
  const all = withSettings({ ...HOOK_ENVIRONMENT, ...env }, [...settings, ...(stallMs ? stallSettings(stallMs) : [])]);
  const timeoutMs = stallMs ?? LONG_SILENCE_MS;
  try {
    return await run({
      env: rememberingPasswords(all, url, config),
      accept: 'any',
      signal,
      timeoutMs,
      renewTimeout: (stderr) => (PACK_HAS_ARRIVED.test(stderr) ? LONG_SILENCE_MS : timeoutMs),
      onStderr(chunk) {
        const latest = [...chunk.matchAll(/([A-Z][a-z]+ [a-z]+): +(\d+)%/g)].at(-1);
        if (latest) onProgress?.({ task, stage: latest[1], percent: Number(latest[2]) });
      },
    });
  } catch (error) {
    if (!(error instanceof TimedOut)) throw error;
    const problem = new Unreachable(
      `The remote stopped answering: nothing moved for ${counted(error.seconds, 'second')}, so I gave up.`,
      'Ask again once it is back.',
    );
    if (outage) outage.problem = problem;
    throw problem;
  }
}

const stallSettings = (stallMs: number): Setting[] => [
  // Keep every pack: git unpacks one of few objects without progress output, which would look like a stall.
  ['fetch.unpackLimit', '1'],
  // So that a stalled transfer also ends if we are killed meanwhile.
  ['http.lowSpeedLimit', '1'],
  ['http.lowSpeedTime', String(Math.ceil((stallMs + LONG_SILENCE_MS) / 1000))],
];
