import { distance } from 'fastest-levenshtein';
import { dataEntries, once } from '../data-file.js';
import { plainWord } from './shapes.js';

const numberWords = once(
  () =>
    new Map(
      dataEntries('numbers.txt').flatMap(([value, words]) =>
        words.split(' ').map((word): [string, number] => [word, Number(value)]),
      ),
    ),
);

export const isNumberWord = (word: string): boolean => word !== 'a' && numberWords().has(word);

/** A misspelt number counts only where it is close to a single one. */
function misspelt(word: string): number | undefined {
  const sorted = (text: string): string => [...text].sort().join('');
  const near = [...numberWords()].filter(
    ([known]) =>
      known.length > 2 && known[0] === word[0] && (distance(known, word) === 1 || sorted(known) === sorted(word)),
  );
  const [value, other] = new Set(near.map(([, each]) => each));
  return other === undefined ? value : undefined;
}

/** The number that some words give, in digits or in any of the languages. */
export function readNumber(text: string): number | undefined {
  const plain = plainWord(text);
  const digits = /\d{1,3}(?:,\d{3})+|\d{1,9}/.exec(plain)?.[0];
  if (digits) return Number(digits.replaceAll(',', ''));
  const words = plain.match(/両方|ひと|ふた|みっ|[\u3040-\u9fff]|[a-zß]+/g) ?? [];
  const values = words
    .filter((word) => word !== 'a' || words.length === 1)
    .flatMap((word) => numberWords().get(word) ?? []);
  if (values.length === 0) return words.length === 1 ? misspelt(plain) : undefined;
  // Twenty-five adds; 二十 and two hundred multiply.
  return values.reduce((sum, value) => (value >= 10 && sum < value ? sum * value : sum + value));
}
