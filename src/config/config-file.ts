import { homedir } from 'node:os';
import path from 'node:path';
import type { RepositoryConfig, TeamConfig } from '../team/team-config.js';
import { Problem } from '../text/problem.js';
import { problemOf } from './faults.js';
import { referenceFaults } from './references.js';
import { configSchema, faultsOf } from './schema.js';
import { readTextFile } from './text-file.js';
import { YamlSource } from './yaml-source.js';

export const DEFAULT_CONFIG_FILE = 'mulligan.yaml';

/** Git's own rule: a colon before any slash makes a URL, and anything else is a path. */
function located(url: string, folder: string): string {
  if (/^[^/]+:/.test(url)) return url;
  return url.startsWith('~/') ? path.join(homedir(), url.slice(2)) : path.resolve(folder, url);
}

/** Throws one `Problem` that lists every fault with its line, key and fix. */
export function loadConfig(file: string): TeamConfig {
  const text = readTextFile(file);
  if (text === null) {
    throw new Problem(
      `There is no config at ${path.resolve(file)}`,
      'Start from mulligan.example.yaml, or name your file with --config.',
    );
  }
  const source = new YamlSource(file, text);
  const { data, error } = configSchema.safeParse(source.value ?? {});
  const faults = [...(error ? faultsOf(error) : []), ...referenceFaults(source.value)];
  if (!data || faults.length > 0) throw problemOf(source.describe(faults));

  const repos = Object.entries(data.repos).map(([name, repository]): [string, RepositoryConfig] => [
    name,
    {
      ...repository,
      url: located(repository.url, path.dirname(file)),
      writers: [...new Set([...repository.writers, ...repository.maintainers])],
    },
  ]);
  return { repos: new Map(repos), people: new Map(Object.entries(data.people ?? {})) };
}
