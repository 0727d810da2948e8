import { nearNames } from '../resolvers/near-names.js';
import type { Fault } from './faults.js';
import { asList } from './schema.js';

type Fields = Record<string, unknown>;

const fieldsOf = (value: unknown): Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value) ? (value as Fields) : {};
const wordOf = (value: unknown): string => (typeof value === 'string' ? value.trim() : '');

function unknownPersonFault(role: string, name: string, people: string[]): string | null {
  if (name === '*') return role === 'writers' ? null : '"*" is only for writers. Name each maintainer.';
  if (name === '' || people.includes(name)) return null;
  if (name.includes(',')) return 'A list needs brackets, as in [dana, lee].';
  const [near] = nearNames(name, people);
  return `${name} is not in people. ${near ? `Did you mean ${near}?` : 'Add them there, or take them off this list.'}`;
}

function unknownPeople(repos: Fields, people: string[]): Fault[] {
  return Object.entries(repos).flatMap(([repository, settings]) =>
    ['writers', 'maintainers'].flatMap((role) =>
      asList(fieldsOf(settings)[role]).flatMap((name, index) => {
        const message = unknownPersonFault(role, wordOf(name), people);
        return message ? [{ path: ['repos', repository, role, index], message }] : [];
      }),
    ),
  );
}

function sharedIds(people: Fields, platform: string): Fault[] {
  const owners = new Map<string, string>();
  return Object.entries(people).flatMap(([key, person]) => {
    const id = wordOf(fieldsOf(person)[platform]);
    const owner = owners.get(id);
    if (id && owner === undefined) owners.set(id, key);
    if (owner === undefined) return [];
    return [{ path: ['people', key, platform], message: `${owner} has this id too. Give each person their own.` }];
  });
}

/** Faults between keys. It reads the unchecked config, so that they are reported together with the schema's. */
export function referenceFaults(config: unknown): Fault[] {
  const people = fieldsOf(fieldsOf(config).people);
  return [
    ...unknownPeople(fieldsOf(fieldsOf(config).repos), Object.keys(people)),
    ...['slack', 'discord'].flatMap((platform) => sharedIds(people, platform)),
  ];
}
