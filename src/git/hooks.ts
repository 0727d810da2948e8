import { accessSync, constants } from 'node:fs';
import { open, readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { encodeBytes } from './bytes.js';
import { Config } from './config.js';
import { type Environment, HOOK_ENVIRONMENT, type RunOptions, type RunResult, withoutCredentials } from './process.js';
import type { Repository } from './repository.js';
import { withScratchFolder } from './scratch.js';
import { gitIsAtLeast } from './version.js';

const HOOK_TIMEOUT_MS = 30 * 60_000;
const MOST_LINES = 40;

export interface HookOptions {
  args?: readonly string[];
  input?: string;
  env?: Environment;
}

export interface HookResult {
  passed: boolean;
  /** The end of what it printed, fit to be quoted. */
  words: string;
}

/** Those of these hooks that git would run here, from a file or from its config. */
export async function installedHooks<Name extends string>(
  repository: Repository,
  names: Iterable<Name>,
): Promise<Name[]> {
  const wanted = [...new Set(names)];
  if (wanted.length === 0) return [];
  const config = await Config.read(repository);
  const folder = await hooksFolder(repository, config);
  // Events can be cleared and hooks switched off, so where the config has any, git is asked. Before 2.54 it ignores them.
  const asksGit = config.keys('hook.').length > 0 && (await gitIsAtLeast(54));
  const found = await Promise.all(
    wanted.map((name) => (asksGit ? isListed(repository, name) : isExecutable(path.join(folder, name)))),
  );
  return wanted.filter((_, i) => found[i]);
}

/** Runs an installed hook as git would. */
export function runHook(
  repository: Repository,
  name: string,
  { args = [], input, env }: HookOptions = {},
): Promise<HookResult> {
  return withScratchFolder(async (folder) => {
    // A file, not a pipe: a child that the hook leaves in the background can go on writing after we have gone.
    const log = await open(path.join(folder, 'output'), 'a');
    const options: RunOptions = {
      env: { ...HOOK_ENVIRONMENT, ...env },
      accept: 'any',
      timeoutMs: HOOK_TIMEOUT_MS,
      files: { stdout: log.fd, stderr: log.fd },
    };
    const run = async (): Promise<RunResult> => {
      if (input === undefined) return repository.run(['hook', 'run', '--ignore-missing', name, '--', ...args], options);
      if (!(await gitIsAtLeast(40))) {
        const file = path.join(await hooksFolder(repository, await Config.read(repository)), name);
        return repository.runHookFile(file, args, { ...options, input });
      }
      const inputFile = path.join(folder, 'input');
      await writeFile(inputFile, encodeBytes(input));
      return repository.run(
        ['hook', 'run', '--ignore-missing', `--to-stdin=${inputFile}`, name, '--', ...args],
        options,
      );
    };
    const { code } = await run().finally(() => log.close());
    return { passed: code === 0, words: lastLines(await readFile(path.join(folder, 'output'), 'utf8')) };
  });
}

async function hooksFolder(repository: Repository, config: Config): Promise<string> {
  return config.get('core.hookspath') === undefined
    ? path.join(repository.location.commonDir, 'hooks')
    : repository.text(['rev-parse', '--path-format=absolute', '--git-path', 'hooks']);
}

async function isListed(repository: Repository, name: string): Promise<boolean> {
  const listed = await repository.records(['hook', 'list', '-z', name], { accept: [1] });
  return listed.some((row) => !/^(event-)?disabled\t/.test(row));
}

function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** The end of a hook's output, where a linter puts its verdict, without colour codes or credentials. */
function lastLines(output: string): string {
  const lines = withoutCredentials(stripVTControlCharacters(output))
    .trim()
    .split(/[\r\n]+/);
  return (lines.length > MOST_LINES ? ['…', ...lines.slice(-MOST_LINES)] : lines).join('\n');
}
