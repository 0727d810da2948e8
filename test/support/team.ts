import { onTestFinished } from 'vitest';
import type { Log } from '../../src/team/chat.js';
import { Team } from '../../src/team/team.js';
import type { RepositoryConfig, TeamConfig } from '../../src/team/team-config.js';
import { ME, type World } from './world.js';

export const QUIET_LOG: Log = { info() {}, warn() {}, error() {} };

/** A team whose repository `shop` is the world's origin. A second call on the same world is a restart. */
export function teamFor(
  world: World,
  overrides: Partial<RepositoryConfig> = {},
  otherRepos: Record<string, Partial<RepositoryConfig>> = {},
) {
  const shop = {
    url: world.origin,
    channels: ['slack:C1', 'discord:100'],
    protected: [],
    writers: ['me', 'colleague'],
    maintainers: ['lead'],
    ...overrides,
  };
  const config: TeamConfig = {
    repos: new Map([
      ['shop', shop],
      ...Object.entries(otherRepos).map(([name, repo]) => [name, { ...shop, ...repo }] as const),
    ]),
    people: new Map([
      ['me', { name: 'Me', emails: [ME], slack: 'U1', discord: '1' }],
      ['colleague', { name: 'Colleague', emails: ['colleague@example.com'], slack: 'U2', discord: '2' }],
      ['lead', { name: 'Lead', emails: ['lead@example.com'], slack: 'U3', discord: '3' }],
    ]),
  };
  const team = new Team({ config, stateDirectory: world.stateDirectory, log: QUIET_LOG });
  onTestFinished(() => team.close());
  return { team, config };
}
