import { Problem, Refusal } from '../text/problem.js';
import { decodeBytes } from './bytes.js';
import type { ObjectId, RefName } from './names.js';
import { type Environment, gitsWords, HOOK_ENVIRONMENT, type RunOptions, runGit } from './process.js';
import type { RefUpdate } from './refs.js';
import type { Repository } from './repository.js';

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
  timeoutMs?: number;
}

const NETWORK_TIMEOUT_MS = 10 * 60_000;

/** The remote answered, and took none of the refs. */
export class PushRejected extends Refusal {}

function reporting(task: string, { onProgress, env, timeoutMs = NETWORK_TIMEOUT_MS }: NetworkOptions): RunOptions {
  onProgress?.({ task });
  const onStderr = (chunk: string): void => {
    const latest = [...chunk.matchAll(/([A-Z][a-z]+ [a-z]+): +(\d+)%/g)].at(-1);
    if (latest) onProgress?.({ task, stage: latest[1], percent: Number(latest[2]) });
  };
  return { env: { ...HOOK_ENVIRONMENT, ...env }, accept: 'any', timeoutMs, onStderr };
}

function unreachable(stderr: string): Problem {
  const words = gitsWords(stderr.replace(/^(Cloning into|Please make sure|and the repository exists).*/gm, ''));
  return new Problem(
    `I could not reach the remote. Git said: ${words}`,
    'Check its address, the network and your access to it, then ask again.',
  );
}

export async function cloneBare(
  url: string,
  directory: string,
  settings: readonly string[],
  options: NetworkOptions,
): Promise<void> {
  // --no-local: a clone of a path must not share files with it, or bring along what no ref reaches.
  const args = [
    'clone',
    '--bare',
    '--no-local',
    '--template=',
    '--origin=origin',
    ...settings.map((setting) => `--config=${setting}`),
    '--progress',
    '--',
    url,
    directory,
  ];
  const { code, stderr } = await runGit({ directory: process.cwd(), env: {} }, args, reporting('Cloning', options));
  if (code !== 0) throw unreachable(stderr);
}

// The user's config could otherwise make a fetch prune, bring tags, or write to local branches.
export const ONLY_WHAT_IS_ASKED = ['--no-tags', '--no-prune', '--no-prune-tags', '--no-write-fetch-head', '--refmap='];

/** `settings`, `flags` and `refspecs` are ours, never a user's words. */
export async function fetchRemote(
  repository: Repository,
  remote: string,
  {
    settings = [],
    flags = [],
    refspecs = [],
    ...options
  }: NetworkOptions & { settings?: string[]; flags?: string[]; refspecs?: string[] },
): Promise<void> {
  const args = [
    ...settings.flatMap((setting) => ['-c', setting]),
    'fetch',
    '--progress',
    '--no-auto-maintenance',
    '--no-recurse-submodules',
    ...flags,
    '--',
    remote,
    ...refspecs,
  ];
  const { code, stderr } = await repository.run(args, reporting('Fetching', options));
  repository.forgetShallow();
  if (code !== 0) throw unreachable(stderr);
}

export interface RemoteListing {
  ids: Map<RefName, ObjectId>;
  defaultBranch: RefName | null;
}

/** Asks the remote itself. `patterns` narrow the answer. */
export async function listRemote(
  repository: Repository,
  remote: string,
  patterns: readonly string[],
  options: NetworkOptions,
): Promise<RemoteListing> {
  const { code, stdout, stderr } = await repository.run(
    ['ls-remote', '--symref', '--', remote, ...patterns],
    reporting('Checking the remote', options),
  );
  if (code !== 0) throw unreachable(stderr);
  const listing: RemoteListing = { ids: new Map(), defaultBranch: null };
  for (const [value = '', name = ''] of decodeBytes(stdout)
    .split('\n')
    .map((row) => row.split('\t'))) {
    if (value.startsWith('ref: ')) {
      if (name === 'HEAD') listing.defaultBranch = value.slice('ref: '.length) as RefName;
    } else if (name.startsWith('refs/') && !name.endsWith('^{}')) listing.ids.set(name as RefName, value as ObjectId);
  }
  return listing;
}

/** Moves every ref or none, each only from the id it is expected at. Any error but `PushRejected` leaves the outcome unknown. */
export async function pushAtomically(
  repository: Repository,
  remote: string,
  updates: readonly Required<RefUpdate>[],
  options: NetworkOptions,
): Promise<void> {
  const args = [
    ...['push', '--porcelain', '--progress', '--no-follow-tags', '--recurse-submodules=no'],
    // One ref is atomic by itself, even on a remote that cannot promise more.
    ...(updates.length > 1 ? ['--atomic'] : []),
    ...updates.map(({ name, from }) => `--force-with-lease=${name}:${from ?? ''}`),
    ...['--', remote, ...updates.map(({ name, to }) => `${to ?? ''}:${name}`)],
  ];
  const { code, stdout, stderr } = await repository.run(args, reporting('Pushing', options));
  if (code === 0) return;
  if (/does not support --atomic/.test(stderr)) {
    throw new PushRejected(
      'The remote cannot move several refs as one, and I will not risk half a change.',
      'Ask for one branch at a time.',
    );
  }
  const rejections = [...stdout.toString().matchAll(/^!\t.*:refs\/\w+\/(\S+)\t\[(?:remote )?rejected\] \((.*)\)$/gm)];
  const remarks = gitsWords(
    stderr.replace(/^(error: (failed to push|atomic push failed)|Total \d|Delta compression).*/gm, ''),
  );
  if (rejections.length === 0) {
    if (/failed to push some refs/.test(stderr) && !/hung up|remote failure/.test(stderr + stdout)) {
      throw new PushRejected(
        `The push was stopped, usually by a pre-push hook. ${remarks}`.trim(),
        'Fix what it reports, then ask again.',
      );
    }
    throw unreachable(stderr);
  }
  const causes = rejections.map(([, name, cause]) => `${name} (${cause === 'stale info' ? 'it has moved' : cause})`);
  throw new PushRejected(
    `The remote refused ${causes.join(', ')}${remarks ? `\n${remarks}` : ''}`,
    'Nothing was changed. Deal with that, then ask again.',
  );
}
