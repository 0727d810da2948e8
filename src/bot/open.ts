import envPaths from 'env-paths';
import { USUAL_STALL_MS } from '../git/transfer.js';
import { requireGit } from '../git/version.js';
import { modelSettingsFrom } from '../language/llm/settings.js';
import { Problem } from '../text/problem.js';
import { type HostedOptions, HostedWorkspace } from '../workspace/hosted/hosted.js';
import { LocalWorkspace } from '../workspace/local.js';
import type { WorkspaceOptions } from '../workspace/workspace.js';
import { Bot } from './bot.js';
import type { BotOptions } from './options.js';

export type RemoteOptions = BotOptions &
  Omit<HostedOptions, 'stateDirectory'> &
  Partial<WorkspaceOptions> & { stateDirectory?: string };

const USUAL_KEEP_DAYS = 90;

/** Where hosted clones and their journals live. */
export function stateDirectory(): string {
  const folders = envPaths('mulligan', { suffix: '' });
  // On Linux, what env-paths calls the log folder is XDG_STATE_HOME; elsewhere it is one that gets cleaned out.
  return process.env.MULLIGAN_STATE_DIR || (process.platform === 'linux' ? folders.log : folders.data);
}

/** A bot for the checkout that holds `directory`. Throws a `Problem` where there is none, or no usable git. */
export async function openCheckout(
  directory: string,
  options: Pick<BotOptions, 'planLifetimeMs' | 'languageModel'> & Partial<WorkspaceOptions> = {},
): Promise<Bot> {
  const settings = withEnvironment(options);
  return new Bot(
    await LocalWorkspace.open(directory, { ...workspaceOptions(options), stateDirectory: stateDirectory() }),
    settings,
  );
}

/** A bot for a remote, through a bare clone that is made on the first message. */
export async function openRemote(options: RemoteOptions): Promise<Bot> {
  const settings = withEnvironment(options);
  await requireGit();
  return new Bot(
    new HostedWorkspace({
      ...options,
      ...workspaceOptions(options),
      stateDirectory: options.stateDirectory ?? stateDirectory(),
      stallMs: options.stallMs ?? stallMs(),
    }),
    settings,
  );
}

function withEnvironment(options: BotOptions): BotOptions {
  return {
    ...options,
    planLifetimeMs: options.planLifetimeMs ?? planLifetimeMs(),
    languageModel: options.languageModel ?? modelSettingsFrom(process.env),
  };
}

function workspaceOptions(options: Partial<WorkspaceOptions>): WorkspaceOptions {
  return { keepDays: options.keepDays ?? keepDays(), variables: options.variables ?? process.env };
}

/** How long pins and journal entries last. */
export const keepDays = (): number => positiveNumber('MULLIGAN_KEEP_DAYS', 'days') ?? USUAL_KEEP_DAYS;

/** How long a server's transfer may make no progress. */
export function stallMs(): number {
  const seconds = positiveNumber('MULLIGAN_STALL_SECONDS', 'seconds');
  return seconds ? Math.ceil(seconds * 1000) : USUAL_STALL_MS;
}

function planLifetimeMs(): number | undefined {
  const minutes = positiveNumber('MULLIGAN_PLAN_MINUTES', 'minutes');
  return minutes && Math.ceil(minutes * 60_000);
}

function positiveNumber(variable: string, unit: string): number | undefined {
  const value = process.env[variable];
  if (!value) return undefined;
  if (Number(value) > 0 && Number(value) < 1e6) return Number(value);
  throw new Problem(
    `${variable} is "${value}", which is not a number of ${unit}.`,
    'Set it to a number above 0, or unset it.',
  );
}
