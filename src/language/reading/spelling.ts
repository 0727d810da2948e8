import { distance } from 'fastest-levenshtein';
import { stemmer } from 'stemmer';
import { once } from '../data-file.js';
import { lexiconWords } from '../lexicon.js';

const lexiconStems = once(() => new Set([...lexiconWords()].map((word) => stemmer(word))));

function swaps(word: string): string[] {
  return [...word.slice(1)].map((letter, i) => word.slice(0, i) + letter + word.charAt(i) + word.slice(i + 2));
}

export function isOneSlipFrom(word: string, meant: string): boolean {
  if (Math.abs(word.length - meant.length) > 1 || word[0] !== meant[0]) return false;
  const edits = distance(word, meant);
  return edits === 1 || (edits === 2 && swaps(word).includes(meant));
}

/** One edit turns many short words into other real words, so those are allowed only a dropped letter. */
function isSlip(word: string, meant: string): boolean {
  const longEnough = word.length >= 6 || (meant.length >= 5 && meant.length > word.length);
  return longEnough && isOneSlipFrom(word, meant);
}

/** The word of the lexicon that an unknown word is one slip away from, or else the word itself. */
export function repair(word: string, vocabulary: ReadonlySet<string>): string {
  const targets = lexiconWords();
  if (word.length < 3 || word.length > 16 || vocabulary.has(word) || targets.has(word)) return word;
  const swapped = swaps(word).find((candidate) => targets.has(candidate));
  if (swapped) return swapped;
  if (lexiconStems().has(stemmer(word))) return word;
  for (const meant of targets) if (isSlip(word, meant)) return meant;
  return word;
}
