import { Refusal } from '../text/problem.js';
import { decodeBytes } from './bytes.js';
import { Config } from './config.js';
import type { ObjectId, RefName } from './names.js';
import { gitsWords, runGit } from './process.js';
import type { RefUpdate } from './refs.js';
import type { PushTarget } from './remote-urls.js';
import type { Repository } from './repository.js';
import { routeForPushing, routeForReading } from './route.js';
import type { NetworkOptions } from './transfer.js';
import { transfer, transferFailure } from './transfer.js';

/** The remote took none of the refs. */
export class PushRejected extends Refusal {}

/** Particular refs were rejected, perhaps because they have moved on the remote. */
export class RefsRejected extends PushRejected {}

/**
 * The remote refused refs that were as expected when the push began. That is also its answer to the second copy of a
 * push that it has taken, which curl or a proxy sends by itself when a connection drops.
 */
export class RejectedOnArrival extends RefsRejected {}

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
  const { code, stderr } = await transfer('Cloning', { url, settings: [] }, options, (how) =>
    runGit({ directory: process.cwd(), env: {} }, args, how),
  );
  if (code !== 0) throw transferFailure(stderr);
}

// The user's config could otherwise make a fetch prune, bring tags, or write to local branches.
export const ONLY_WHAT_IS_ASKED = ['--no-tags', '--no-prune', '--no-prune-tags', '--no-write-fetch-head', '--refmap='];

/** `settings`, `flags` and `refspecs` are ours, never a user's words. */
export async function fetchRemote(
  repository: Repository,
  remote: string | PushTarget,
  {
    settings = [],
    flags = [],
    refspecs = [],
    ...options
  }: NetworkOptions & { settings?: string[]; flags?: string[]; refspecs?: string[] },
): Promise<void> {
  const route = routeForReading(await Config.read(repository), remote);
  const args = [
    ...settings.flatMap((setting) => ['-c', setting]),
    'fetch',
    '--progress',
    '--no-auto-maintenance',
    '--no-recurse-submodules',
    ...flags,
    '--',
    route.name,
    ...refspecs,
  ];
  const { code, stderr } = await transfer('Fetching', route, options, (how) => repository.run(args, how));
  repository.forgetShallow();
  if (code !== 0) throw transferFailure(stderr);
}

export interface RemoteListing {
  ids: Map<RefName, ObjectId>;
  defaultBranch: RefName | null;
}

/** Asks the remote itself. `patterns` narrow the answer. */
export async function listRemote(
  repository: Repository,
  remote: string | PushTarget,
  patterns: readonly string[],
  options: NetworkOptions,
): Promise<RemoteListing> {
  const route = routeForReading(await Config.read(repository), remote);
  const { code, stdout, stderr } = await transfer('Checking the remote', route, options, (how) =>
    repository.run(['ls-remote', '--symref', '--', route.name, ...patterns], how),
  );
  if (code !== 0) throw transferFailure(stderr);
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

/** What the config has `git push` do about submodules, if anything. */
export function submodulePushing(config: Config): string | undefined {
  const mode = config.get('push.recursesubmodules');
  if (mode === undefined) return config.flag('submodule.recurse') ? 'on-demand' : undefined;
  return config.flag('push.recursesubmodules') ? mode : undefined;
}

const STOPPED_BEFORE_SENDING: [sign: RegExp, reason: (stderr: string) => string, nextStep: string][] = [
  [
    /does not support --atomic/,
    () => 'The remote cannot move several refs as one, and I will not risk half a change.',
    'Ask for one branch at a time.',
  ],
  [
    /does not support --signed/,
    () => 'push.gpgSign asks for a signed push, which the remote does not take.',
    'Set push.gpgSign to if-asked, then ask again.',
  ],
  [
    /failed to sign the push certificate/,
    (stderr) => `Git could not sign the push, as push.gpgSign asks: ${gitsWords(stderr)}`,
    'Check your signing key, then ask again.',
  ],
  [
    /does not support push options/,
    () => 'push.pushOption is set, and the remote takes no push options.',
    'Clear it for this repository with `git config push.pushOption ""`, then ask again.',
  ],
  [
    /submodule paths contain changes/,
    (stderr) =>
      `The push needs commits that are on no remote of their submodule, so I pushed nothing: ${/remote:\n((?: {2}.*\n)+)/.exec(stderr)?.[1]?.trim() ?? ''}`,
    'Push in the submodule first, then ask again.',
  ],
  [
    /^fatal: (Authentication failed|could not read (Username|Password))|^\S+: Permission denied \(/m,
    (stderr) => transferFailure(stderr).reason,
    'Nothing was pushed. Check your credentials, then ask again.',
  ],
];

/**
 * Moves every ref or none, each only from the id it is expected at. It runs no pre-push hook.
 * Any error but `PushRejected` leaves the outcome unknown.
 */
export async function pushAtomically(
  repository: Repository,
  target: PushTarget,
  updates: readonly Required<RefUpdate>[],
  options: NetworkOptions,
): Promise<void> {
  const config = await Config.read(repository);
  const route = routeForPushing(config, target);
  // A push of a submodule could be neither previewed nor undone, so where git would make one, it only checks.
  const submodules = submodulePushing(config) ? 'check' : 'no';
  const args = [
    ...['push', '--porcelain', '--progress', '--no-verify', '--no-follow-tags', `--recurse-submodules=${submodules}`],
    // One ref is atomic by itself, even on a remote that cannot promise more.
    ...(updates.length > 1 ? ['--atomic'] : []),
    ...updates.map(({ name, from }) => `--force-with-lease=${name}:${from ?? ''}`),
    ...['--', route.name, ...updates.map(({ name, to }) => `${to ?? ''}:${name}`)],
  ];
  const { code, stdout, stderr } = await transfer('Pushing', route, { ...options, signal: undefined }, (how) =>
    repository.run(args, how),
  );
  if (code === 0) return;
  const known = STOPPED_BEFORE_SENDING.find(([sign]) => sign.test(stderr));
  if (known) throw new PushRejected(known[1](stderr), known[2]);
  const rejections = [...stdout.toString().matchAll(/^!\t.*:refs\/\w+\/(\S+)\t\[(?:remote )?rejected\] \((.*)\)$/gm)];
  const remarks = gitsWords(
    stderr.replace(/^(error: (failed to push|atomic push failed)|Total \d|Delta compression).*/gm, ''),
  );
  if (rejections.length === 0) {
    if (/failed to push some refs/.test(stderr) && !/hung up|remote failure/.test(stderr + stdout)) {
      throw new PushRejected(`Git stopped the push. ${remarks}`.trim(), 'Fix what it reports, then ask again.');
    }
    throw transferFailure(stderr);
  }
  const causes = rejections.map(([, name, cause]) => `${name} (${cause === 'stale info' ? 'it has moved' : cause})`);
  throw new (/^!\t.*\t\[remote rejected\]/m.test(stdout.toString()) ? RejectedOnArrival : RefsRejected)(
    `The remote refused ${causes.join(', ')}${remarks ? `\n${remarks}` : ''}`,
    'Nothing was changed. Deal with that, then ask again.',
  );
}
