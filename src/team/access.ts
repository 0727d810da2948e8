import type { Roles } from '../bot/rights.js';
import type { Person } from '../resolvers/context.js';
import { capitalised } from '../text/phrases.js';
import type { ChatEvent } from './chat.js';
import type { RepositoryConfig, TeamConfig } from './team-config.js';

const EVERYONE = '*';

/** Who sent an event, from the platform and the config alone. */
export function personBehind({ people }: TeamConfig, { platform, user }: ChatEvent): Person {
  for (const [id, person] of people)
    if (person[platform] === user) return { id, name: person.name, emails: person.emails };
  // Under `writers: ["*"]` anyone may make a commit, which needs an address; .invalid is reserved for such use.
  return {
    id: `${platform}:${user}`,
    name: `${capitalised(platform)} user ${user}`,
    emails: [`${user}@${platform}.invalid`],
  };
}

export const nameOf = ({ people }: TeamConfig, personId: string): string => people.get(personId)?.name ?? personId;

/** A repository is visible in its channels, and in a direct message to the writers it names: "*" cannot be checked there. */
export function visibleRepositories(config: TeamConfig, { platform, channel }: ChatEvent, person: Person): string[] {
  const isVisible = ({ channels, writers, maintainers }: RepositoryConfig): boolean =>
    channel === null ? [...writers, ...maintainers].includes(person.id) : channels.includes(`${platform}:${channel}`);
  return [...config.repos].filter(([, repository]) => isVisible(repository)).map(([name]) => name);
}

export function rolesIn(config: TeamConfig, { writers, maintainers }: RepositoryConfig): Roles {
  return {
    maintainers: maintainers.map((id) => nameOf(config, id)),
    emailsOf: (id) => config.people.get(id)?.emails,
    roleOf: (id) =>
      maintainers.includes(id)
        ? 'maintainer'
        : writers.includes(id) || writers.includes(EVERYONE)
          ? 'writer'
          : 'reader',
  };
}
