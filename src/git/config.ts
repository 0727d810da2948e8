import path from 'node:path';
import type { Repository } from './repository.js';
import { usualConfigFiles } from './settings-files.js';
import { readIfThere } from './small-files.js';

export type ConfigScope = 'local' | 'global';

export const isTrue = (value: string): boolean => !/^(false|no|off|0|)$/i.test(value);

const lastRead = new WeakMap<Repository, { files: string[]; stamp: string | undefined; config: Config }>();

function stampOf(files: readonly string[]): string | undefined {
  const variables = Object.entries(process.env).filter(([name]) => /^(GIT_CONFIG|HOME$|XDG_CONFIG_HOME$)/.test(name));
  try {
    return JSON.stringify([variables, files.map(readIfThere)]);
  } catch {
    return undefined;
  }
}

/** Git's configuration at one moment. Keys are as git lists them: section and name in lower case. */
export class Config {
  private constructor(private readonly rows: readonly { scope: string; key: string; value: string }[]) {}

  /** Cached until a config file, or an environment variable that affects the config, changes. */
  static async read(repository: Repository): Promise<Config> {
    const { root, gitDir, commonDir } = repository.location;
    const last = lastRead.get(repository);
    const files = last?.files ?? [...usualConfigFiles(gitDir), path.resolve(commonDir, 'config')];
    const stamp = stampOf(files);
    if (stamp && last?.stamp === stamp) return last.config;

    const records = await repository.records(['config', '-z', '--list', '--show-scope', '--show-origin']);
    const rows = [];
    const read = new Set(files);
    for (let i = 0; i < records.length; i += 3) {
      const [scope = '', origin = '', setting = ''] = records.slice(i, i + 3);
      const [key = '', ...value] = setting.split('\n');
      rows.push({ scope, key, value: value.length > 0 ? value.join('\n') : 'true' });
      if (origin.startsWith('file:')) read.add(path.resolve(root, origin.slice('file:'.length)));
    }
    const config = new Config(rows);
    // Never cache a config with includes: they can depend on the branch, or on a file that does not exist yet.
    const isSettled = !rows.some(({ key }) => /^include(if)?\./.test(key));
    lastRead.set(repository, { files: [...read], stamp: isSettled ? stamp : undefined, config });
    return config;
  }

  all(key: string, scope?: ConfigScope): string[] {
    return this.rows.filter((row) => row.key === key && (!scope || row.scope === scope)).map((row) => row.value);
  }

  valuesOf(keys: readonly string[]): string[] {
    const wanted = new Set(keys);
    return this.rows.filter((row) => wanted.has(row.key)).map((row) => row.value);
  }

  get(key: string): string | undefined {
    return this.all(key).at(-1);
  }

  /** The value that counts where these keys are names for one setting. */
  lastOf(keys: readonly string[]): string | undefined {
    return this.rows.findLast(({ key }) => keys.includes(key))?.value;
  }

  flag(key: string, whenUnset = false): boolean {
    const value = this.get(key);
    return value === undefined ? whenUnset : isTrue(value);
  }

  keys(prefix: string): string[] {
    return [...new Set(this.rows.map((row) => row.key).filter((key) => key.startsWith(prefix)))];
  }

  get remotes(): string[] {
    return this.keys('remote.').flatMap((key) => /^remote\.(.+)\.url$/.exec(key)?.[1] ?? []);
  }
}

export async function writeConfig(
  repository: Repository,
  scope: ConfigScope,
  key: string,
  values: readonly string[],
): Promise<void> {
  const config = ['config', `--${scope}`];
  const [first, ...others] = values;
  const NO_SUCH_KEY = 5;
  if (first === undefined) await repository.run([...config, '--unset-all', '--', key], { accept: [NO_SUCH_KEY] });
  else await repository.run([...config, '--replace-all', '--', key, first]);
  for (const value of others) await repository.run([...config, '--add', '--', key, value]);
}
