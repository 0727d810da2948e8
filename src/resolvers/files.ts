import path from 'node:path';
import picomatch from 'picomatch';
import { foldersOf, type RepoPath } from '../git/names.js';
import { withSlashes } from '../git/native-paths.js';
import type { FileSelection } from '../specs/kinds.js';
import { joined } from '../text/phrases.js';
import { Refusal } from '../text/problem.js';
import type { Context } from './context.js';
import { nearNames } from './near-names.js';
import { decide } from './questions.js';
import { Ties } from './ties.js';

const MOST_OPTIONS = 10;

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
 * The candidates that one name means: a path, a folder, a unique base name, or a glob.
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
  const choose = (text: string, places: string[]): RepoPath[] =>
    within(
      candidates,
      decide(context, `file:${name}`, {
        text,
        options: places.slice(0, MOST_OPTIONS).map((place) => ({ label: place, value: place })),
      }),
    );
  if (endings.length > 1) return choose(`Several files are called ${name}\nWhich do you mean?`, endings);
  if (endings[0]) return within(candidates, endings[0]);
  if (placesOf(known).some((place) => place.endsWith(tail))) return [];

  if (/[*?[]/.test(name)) {
    const matches = picomatch(name, { dot: true, basename: !name.includes('/'), nonegate: true });
    return candidates.filter((file) => matches(file) || foldersOf(file).some((folder) => matches(folder)));
  }
  // "The readme" is README.md, where nothing else is called that.
  const stem = (file: string): string => path.posix.parse(file).name.toLowerCase();
  const sameStem = [...new Set(known.filter((file) => stem(file) === name.toLowerCase()))];
  if (sameStem.length === 1) return candidates.filter((file) => sameStem.includes(file));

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
