import { existsSync } from 'node:fs';
import path from 'node:path';
import { stallMs, stateDirectory } from '../../src/bot/open.js';
import { DEFAULT_CONFIG_FILE, loadConfig } from '../../src/config/config-file.js';
import { hasChatSecrets, loadEnvironment, secretHider } from '../../src/config/environment.js';
import { readSettings, type Settings } from '../../src/config/settings.js';
import { gitHubFor } from '../../src/forge/connect.js';
import { remoteDefaultBranch } from '../../src/git/probe.js';
import type { Environment } from '../../src/git/process.js';
import { requireGit } from '../../src/git/version.js';
import { faultIn, TEAM_FILE } from '../../src/journal/database.js';
import { TEAM_MIGRATIONS } from '../../src/journal/team-store.js';
import { modelSettingsFrom } from '../../src/language/llm/settings.js';
import type { RepositoryConfig } from '../../src/team/team-config.js';
import { counted } from '../../src/text/phrases.js';
import { Problem } from '../../src/text/problem.js';
import { checkState } from '../../src/workspace/hosted/health.js';
import { usableStateFolder } from './state-folder.js';

export interface Check {
  name: string;
  ok: boolean;
  detail: string;
  fix?: string;
}

export interface Findings {
  /** `terminal` where nothing suggests that a server is meant to run here. */
  scope: 'terminal' | 'server';
  checks: Check[];
}

/** A check, and its result for the checks that depend on it. */
async function attempt<Value>(
  name: string,
  work: () => Value | Promise<Value>,
  describe: (value: Value) => string = String,
): Promise<{ check: Check; value?: Value }> {
  try {
    const value = await work();
    return { check: { name, ok: true, detail: describe(value) }, value };
  } catch (failure) {
    const words =
      failure instanceof Problem ? { detail: failure.reason, fix: failure.nextStep } : { detail: String(failure) };
    return { check: { name, ok: false, ...words } };
  }
}

async function reachable(url: string, credential?: Environment): Promise<string> {
  const branch = await remoteDefaultBranch(url, { env: credential, stallMs: stallMs() });
  if (branch !== null) return `reachable; the default branch is ${branch}`;
  throw new Problem(
    'It is reachable, but has no default branch.',
    'Push a first commit, or set its default branch to one that exists.',
  );
}

/** A GitHub credential is checked first, because git needs it and would fail with a poorer reason. */
async function checkRepository(
  name: string,
  { url }: RepositoryConfig,
  variables: NodeJS.ProcessEnv,
): Promise<{ check: Check }[]> {
  const signIn = async (): Promise<{ found: string; credential: Environment } | undefined> => {
    const github = gitHubFor(url, variables);
    return github && { found: await github.check(), credential: await github.gitEnvironment() };
  };
  const host = await attempt(`GitHub for ${name}`, signIn, (session) => session?.found ?? '');
  const state = await attempt(`state of ${name}`, () => checkState(stateDirectory(), url));
  if (!host.check.ok) return [host, state];
  const remote = await attempt(`repository ${name}`, () => reachable(url, host.value?.credential));
  return host.value ? [host, remote, state] : [remote, state];
}

function wholeStateFolder(): string {
  const folder = usableStateFolder();
  const file = path.join(folder, TEAM_FILE);
  const fault = existsSync(file) && faultIn(file, TEAM_MIGRATIONS);
  if (fault) throw fault;
  return folder;
}

function platformsOf({ slack, discord }: Settings): Map<string, () => Promise<string>> {
  const platforms = new Map<string, () => Promise<string>>();
  if (slack) platforms.set('Slack', async () => (await import('../slack/slack.js')).checkSlack(slack));
  if (discord) platforms.set('Discord', async () => (await import('../discord/discord.js')).checkDiscord(discord));
  return platforms;
}

async function checkLanguageModel(): Promise<Check[]> {
  const ask = async (): Promise<string | undefined> => {
    const settings = modelSettingsFrom(process.env);
    if (!settings) return undefined;
    const { askModel } = await import('../../src/language/llm/ask-model.js');
    await askModel(settings, 'undo my last commit', {}).catch((failure: Error) => {
      throw new Problem(
        `${settings.model} gave no valid reading: ${failure.message.split('\n')[0]}`,
        'Check MULLIGAN_LLM_URL, MULLIGAN_LLM_MODEL, MULLIGAN_LLM_KEY and MULLIGAN_LLM_SECONDS.',
      );
    });
    return `${settings.model} answers`;
  };
  const { check, value } = await attempt('language model', ask);
  return check.ok && !value ? [] : [check];
}

async function checkServer(configFile: string): Promise<Check[]> {
  const environment = await attempt('.env', () => loadEnvironment(configFile));
  const variables = environment.value ?? process.env;
  const git = await attempt('git', requireGit);
  const local = await Promise.all([
    attempt('state folder', wholeStateFolder),
    attempt(
      'config',
      () => loadConfig(configFile),
      ({ repos, people }) =>
        `${counted(repos.size, 'repository', 'repositories')}, ${counted(people.size, 'person', 'people')}`,
    ),
    attempt(
      'variables',
      () => readSettings(variables),
      ({ host, port }) => `complete; serve will listen on ${host}:${port}`,
    ),
  ]);
  const [, { value: config }, { value: settings }] = local;
  const remote = await Promise.all([
    ...[...(settings ? platformsOf(settings) : [])].map(([name, work]) => attempt(name, work)),
    ...[...(git.check.ok && config ? config.repos : [])].map(([name, repository]) =>
      checkRepository(name, repository, variables),
    ),
  ]);
  const hide = secretHider(variables);
  return [git, ...(environment.check.ok ? [] : [environment]), ...local, ...remote.flat()].map(({ check }) => ({
    ...check,
    detail: hide(check.detail),
  }));
}

export async function examine(configFile: string | undefined): Promise<Findings> {
  if (configFile !== undefined || existsSync(DEFAULT_CONFIG_FILE) || hasChatSecrets(process.env)) {
    return {
      scope: 'server',
      checks: [...(await checkServer(configFile ?? DEFAULT_CONFIG_FILE)), ...(await checkLanguageModel())],
    };
  }
  const attempts = await Promise.all([attempt('git', requireGit), attempt('state folder', usableStateFolder)]);
  return { scope: 'terminal', checks: [...attempts.map(({ check }) => check), ...(await checkLanguageModel())] };
}
