import { dataEntries, dataLines, once } from './data-file.js';

/** Each concept's words and phrases; the words of a phrase are joined by underscores. */
export const concepts = once(
  () => new Map(dataEntries('lexicon.txt').map(([concept, phrases]) => [concept, phrases.split(' ')])),
);

/** Every word that the lexicon uses. */
export const lexiconWords = once(() => new Set([...concepts().values()].flat().flatMap((phrase) => phrase.split('_'))));

export const functionWords = once(() => new Set(dataLines('function-words.txt').flatMap((line) => line.split(' '))));

/** The concepts of each word or phrase. */
export const conceptsByPhrase = once(() => {
  const index = new Map<string, string[]>();
  for (const [concept, phrases] of concepts())
    for (const phrase of phrases) index.set(phrase, [...(index.get(phrase) ?? []), concept]);
  return index;
});
