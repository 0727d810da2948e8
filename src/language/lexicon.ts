import { dataEntries, once } from './data-file.js';

/** Each concept's words and phrases; the words of a phrase are joined by underscores. */
export const concepts = once(
  () => new Map(dataEntries('lexicon.txt').map(([concept, phrases]) => [concept, phrases.split(' ')])),
);

/** Every word that the lexicon uses. */
export const lexiconWords = once(() => new Set([...concepts().values()].flat().flatMap((phrase) => phrase.split('_'))));

/** Abbreviations, compounds and common misspellings, each with the words it stands for. */
export const aliases = once(
  () =>
    new Map(
      dataEntries('aliases.txt').flatMap(([meaning, forms]) =>
        forms.split(' ').map((form): [string, string[]] => [form, meaning.split(' ')]),
      ),
    ),
);
