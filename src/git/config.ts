import type { Repository } from './repository.js';

export type ConfigScope = 'local' | 'global';

/** Git's configuration at one moment. Keys are as git lists them: section and name in lower case. */
export class Config {
  private constructor(private readonly rows: readonly { scope: string; key: string; value: string }[]) {}

  static async read(repository: Repository): Promise<Config> {
    const records = await repository.records(['config', '-z', '--list', '--show-scope']);
    const rows = [];
    for (let i = 0; i < records.length; i += 2) {
      const [key = '', ...value] = (records[i + 1] ?? '').split('\n');
      rows.push({ scope: records[i] ?? '', key, value: value.length > 0 ? value.join('\n') : 'true' });
    }
    return new Config(rows);
  }

  all(key: string, scope?: ConfigScope): string[] {
    return this.rows.filter((row) => row.key === key && (!scope || row.scope === scope)).map((row) => row.value);
  }

  get(key: string): string | undefined {
    return this.all(key).at(-1);
  }

  flag(key: string, whenUnset = false): boolean {
    const value = this.get(key);
    return value === undefined ? whenUnset : !/^(false|no|off|0|)$/i.test(value);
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
