// Matches the few words that people describe a thing by with its real title: a subject, a stash's message or a path.
import { distance } from 'fastest-levenshtein';
import { stemmer } from 'stemmer';
import { dataEntries, once } from '../language/data-file.js';
import { functionWords } from '../language/lexicon.js';
import { wordsIn } from '../language/words/shapes.js';

/** A word that is only like another, by a slip of the fingers or as its beginning, counts for this much. */
const ALIKE = 0.7;
const SHORTEST_ALIKE = 4;
/** A description may have words that the title lacks: "the login page" is login.js. */
export const HALF_THE_WORDS = 0.4;

const fileTypes = once(() => {
  const types = new Map<string, string[]>();
  for (const [endings, names] of dataEntries('file-types.txt'))
    for (const name of names.split(' ')) types.set(stemmer(name), endings.split(' '));
  return types;
});

function likeness(word: string, other: string): number {
  if (word === other || (word.slice(0, 2) === other.slice(0, 2) && stemmer(word) === stemmer(other))) return 1;
  const shorter = Math.min(word.length, other.length);
  if (shorter < SHORTEST_ALIKE || word[0] !== other[0] || /\d/.test(word)) return 0;
  const isSwap = word.length === other.length && [...word].sort().join() === [...other].sort().join();
  const isSlip = Math.max(word.length, other.length) > SHORTEST_ALIKE && (isSwap || distance(word, other) <= 1);
  return isSlip || word.startsWith(other) || other.startsWith(word) ? ALIKE : 0;
}

export function tellingWords(description: string): string[] {
  const all = wordsIn(description);
  const telling = all.filter((word) => !functionWords().has(word));
  return telling.length > 0 ? telling : all;
}

/**
 * The items whose titles fit the words best, provided that they have at least `least` of them. A word that few titles
 * have counts for more than a common one such as "add".
 */
export function bestFitting<T>(
  items: readonly T[],
  words: readonly string[],
  titleOf: (item: T) => string,
  least: number,
): T[] {
  const titles = items.map((item) => wordsIn(titleOf(item)));
  const fits = words.map((word) => {
    const known = new Map<string, number>();
    const fit = (other: string): number =>
      known.get(other) ?? (known.set(other, likeness(word, other)).get(other) as number);
    return titles.map((title) => Math.max(0, ...title.map(fit)));
  });
  const weights = fits.map((ofWord) => 1 + 1 / Math.max(1, ofWord.filter(Boolean).length));
  const whole = weights.reduce((sum, weight) => sum + weight, 0);
  const scores = items.map((_, i) => weights.reduce((sum, weight, w) => sum + weight * (fits[w]?.[i] ?? 0), 0) / whole);
  const best = scores.reduce((a, b) => Math.max(a, b), 0);
  return best < least || words.length === 0 ? [] : items.filter((_, i) => scores[i] === best);
}

/** A path that is not there is a slip, and is asked about. Only plain words describe. */
export const isDescription = (name: string): boolean => name.includes(' ') || !/[/*]|\w\.\w+$/.test(name);

/** The files that words such as "the css", "login page" or "screenshots" describe: by their own names, else by their type. */
export function describedFiles<Path extends string>(
  description: string,
  paths: readonly Path[],
  least: number,
): Path[] {
  const words = tellingWords(description);
  const byName = bestFitting(paths, words, (path) => path, ALIKE);
  const endings = words.flatMap((word) => fileTypes().get(stemmer(word)) ?? []);
  const ofType = paths.filter((path) => endings.length > 0 && wordsIn(path).some((word) => endings.includes(word)));
  const rest = words.filter((word) => !fileTypes().has(stemmer(word)));
  const byType = rest.length > 0 ? bestFitting(ofType, rest, (path) => path, least) : ofType;
  return [byName, byType].find(({ length }) => length > 0) ?? bestFitting(paths, words, (path) => path, least);
}
