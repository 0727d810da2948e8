import type { Surroundings } from '../../src/bot/messages.js';
import { printable } from '../../src/text/printable.js';

/** Completes the last word as a branch, a tag or a path, one folder at a time. */
export function complete(line: string, { branches, tags, files }: Surroundings): [string[], string] {
  const names = [...branches, ...tags, ...files];
  const startingWith = (start: string): string[] => names.filter((name) => name.startsWith(start));
  // A path may hold spaces, so the longest ending that starts a name wins.
  const endings = [...line.matchAll(/(?<=^|[\s"'`])/g)].map(({ index }) => line.slice(index));
  const word = endings.find((ending) => startingWith(ending).length > 0) ?? '';
  if (word === '' && !endings.includes('')) return [[], ''];
  const steps = (word === '' ? branches : startingWith(word)).map((name) => {
    const slash = name.indexOf('/', word.length);
    return slash < 0 ? name : name.slice(0, slash + 1);
  });
  return [[...new Set(steps)].filter((name) => printable(name) === name).sort(), word];
}
