import path from 'node:path';
import picomatch from 'picomatch';
import { foldersOf, type RepoPath } from '../git/names.js';
import { withSlashes } from '../git/native-paths.js';
import type { FileSelection } from '../specs/kinds.js';
import { joined } from '../text/phrases.js';
import { Refusal } from '../text/problem.js';
import type { Context } from './context.js';
import { describedFiles, HALF_THE_WORDS, isDescription } from './descriptions.js';
import { nearNames } from './near-names.js';
import { decide } from './questions.js';
import { Ties } from './ties.js';

const MOST_OPTIONS = 10;

/** The question of which file some words mean. Where they are a plural, the parser has answered it with `EVERY_MATCH`. */
export const fileQuestion = (name: string): string => `file:${name}`;
export const EVERY_MATCH = '*';

export interface FileChoice {
  /** The files that the request can act on. */
  among: Iterable<RepoPath>;
  /** Other files that exist. The name of one is never taken for a misspelling of a file in `among`. */
  others?: Iterable<RepoPath>;
  /** Why a name gave nothing, such as "has no changes to discard". */
  otherwise: string;
  ties?: Ties;
}

/** The files that a selection picks. Without one, all that the request can act on. */
export function pickFiles(
  context: Context,
  { paths: files, except }: FileSelection | undefined = {},
  { among, others = [], otherwise, ties }: FileChoice,
): RepoPath[] {
  const candidates = [...new Set(among)];
  const known = [...new Set([...candidates, ...others])];
  const named = (name: string): RepoPath[] => {
    const found = matchFiles(context, name, candidates, known);
    if (found.length === 0) throw new Refusal(`${name} ${otherwise}.`, 'Say "status" to see what has changed.');
    return found;
  };
  return withoutExceptions(context, except, files ? files.flatMap(named) : candidates, { candidates, known, ties });
}

/** The named files less the exceptions. Files that are tied, such as the two names of a rename, stay or go together. */
export function withoutExceptions(
  context: Context,
  except: FileSelection['except'],
  named: readonly RepoPath[],
  { candidates, known, ties = new Ties() }: { candidates: RepoPath[]; known: RepoPath[]; ties?: Ties },
): RepoPath[] {
  const { report } = context;
  const sparable = [...new Set([...candidates, ...ties.paths])];
  const excepted = new Set(except?.flatMap((name) => matchFiles(context, name, sparable, known)));
  const [spared, isCandidate, isNamed] = [ties.excluding(excepted), new Set(candidates), new Set(named)];
  const picked = [...ties.including(named.filter((file) => !spared.has(file)))].filter((file) => isCandidate.has(file));

  const unasked = new Set([
    ...picked.filter((file) => !isNamed.has(file)),
    ...named.filter((file) => spared.has(file) && !excepted.has(file)),
  ]);
  const renames = ties.renames.filter(({ from, to }) => [unasked.delete(from), unasked.delete(to)].includes(true));
  if (renames.length > 0)
    report.note(
      `A rename is one change, so both names count: ${joined(
        renames.map(({ from, to }) => `${from} was renamed to ${to}`),
        3,
      )}`,
    );
  if (unasked.size > 0)
    report.note(`A file and a folder have changed places, so the same goes for ${joined([...unasked])}`);
  return picked;
}

/**
 * The candidates that one name means: a path, a folder, a unique base name, a glob, or words that describe it.
 * Empty where it means only files that are known but no candidates. Asks where it is ambiguous or misspelt.
 */
export function matchFiles(
  context: Context,
  name: string,
  candidates: readonly RepoPath[],
  known: readonly RepoPath[] = candidates,
): RepoPath[] {
  const within = (files: readonly RepoPath[], place: string): RepoPath[] =>
    files.filter((file) => place === '.' || file === place || file.startsWith(`${place}/`));
  // A real name wins over a pattern, so a file called [id].js is only itself.
  const exact = spellings(context, name).find((place) => within(known, place).length > 0);
  if (exact) return within(candidates, exact);

  const tail = `/${name.replace(/^\.\/|\/+$/g, '')}`;
  const placesOf = (files: readonly RepoPath[]): string[] => [
    ...new Set(files.flatMap((file) => [...foldersOf(file), file])),
  ];
  const endings = placesOf(candidates).filter((place) => place.endsWith(tail));
  const choose = (text: string, places: string[], offersAll = false): RepoPath[] => {
    const options = [
      ...places.slice(0, MOST_OPTIONS).map((place) => ({ label: place, value: place })),
      ...(offersAll ? [{ label: `All ${places.length} of them`, value: EVERY_MATCH }] : []),
    ];
    const chosen = decide(context, fileQuestion(name), { text, options });
    return (chosen === EVERY_MATCH ? places : [chosen]).flatMap((place) => within(candidates, place));
  };
  if (endings.length > 1) return choose(`Several files are called ${name}\nWhich do you mean?`, endings, true);
  if (endings[0]) return within(candidates, endings[0]);
  if (placesOf(known).some((place) => place.endsWith(tail))) return [];

  if (/[*?[]/.test(name)) {
    const matches = picomatch(name, { dot: true, basename: !name.includes('/'), nonegate: true });
    return candidates.filter((file) => matches(file) || foldersOf(file).some((folder) => matches(folder)));
  }
  // "The readme" is README.md, where nothing else is called that.
  const isCalled = (file: string): boolean =>
    [`/${path.posix.parse(file).name}`, `/${file}`.slice(-tail.length)].some(
      (end) => end.toLowerCase() === tail.toLowerCase(),
    );
  const sameStem = [...new Set(known.filter(isCalled))];
  const isGroup = context.decisions[fileQuestion(name)] === EVERY_MATCH;
  if (sameStem.length === 1 && !isGroup) return candidates.filter((file) => sameStem.includes(file));

  if (isDescription(name)) {
    const among = (files: readonly RepoPath[], least: number): RepoPath[] =>
      describedFiles(name, [...new Set(files)], least);
    const exactly = among(candidates, 1);
    if (exactly.length === 0 && among(known, 1).length > 0) return [];
    const described = exactly.length > 0 ? exactly : among(candidates, HALF_THE_WORDS);
    if (described.length > 1) return choose(`Several files fit "${name}". Which do you mean?`, described, true);
    if (described.length === 1) return described;
  }

  const near = nearNames(name, candidates);
  if (near.length > 0)
    return choose(
      `I found no file called ${name}\nDid you mean ${near.length > 1 ? 'one of these' : 'this one'}?`,
      near,
    );
  throw new Refusal(
    `I found no file called ${name}`,
    'Check the name, or give its path from the top of the repository.',
  );
}

/** From the folder the user is in first, as git reads it, then from the root. */
function spellings({ repository }: Context, name: string): string[] {
  const { root, prefix } = repository.location;
  const places = path.isAbsolute(name) ? [withSlashes(path.relative(root, name)) || '.'] : [prefix + name, name];
  return places.map((place) => path.posix.normalize(place).replace(/(.)\/$/, '$1'));
}
