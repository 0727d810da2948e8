import envPaths from 'env-paths';
import { requireGit } from '../git/version.js';
import { modelSettingsFrom } from '../language/model/settings.js';
import { Problem } from '../text/problem.js';
import { type HostedOptions, HostedWorkspace } from '../workspace/hosted.js';
import { LocalWorkspace } from '../workspace/local.js';
import { Bot, type BotOptions } from './bot.js';

export type RemoteOptions = BotOptions & Omit<HostedOptions, 'stateDirectory'> & { stateDirectory?: string };

/** Where hosted clones and their journals live. */
export function stateDirectory(): string {
  const folders = envPaths('mulligan', { suffix: '' });
  // On Linux, what env-paths calls the log folder is XDG_STATE_HOME; elsewhere it is one that gets cleaned out.
  return process.env.MULLIGAN_STATE_DIR || (process.platform === 'linux' ? folders.log : folders.data);
}

/** A bot for the checkout that holds `directory`. Throws a `Problem` where there is none, or no usable git. */
export async function openCheckout(
  directory: string,
  options: Pick<BotOptions, 'planLifetimeMs' | 'languageModel'> = {},
): Promise<Bot> {
  const settings = withEnvironment(options);
  return new Bot(await LocalWorkspace.open(directory), settings);
}

/** A bot for a remote, through a bare clone that is made on the first message. */
export async function openRemote(options: RemoteOptions): Promise<Bot> {
  const settings = withEnvironment(options);
  await requireGit();
  return new Bot(
    new HostedWorkspace({ ...options, stateDirectory: options.stateDirectory ?? stateDirectory() }),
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

function planLifetimeMs(): number | undefined {
  const minutes = process.env.MULLIGAN_PLAN_MINUTES;
  if (!minutes) return undefined;
  if (!(Number(minutes) > 0 && Number(minutes) < 1e6))
    throw new Problem(
      `MULLIGAN_PLAN_MINUTES is "${minutes}", which is not a number of minutes.`,
      'Set it to a number above 0, or unset it.',
    );
  return Math.ceil(Number(minutes) * 60_000);
}
