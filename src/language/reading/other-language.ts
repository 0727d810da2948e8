import { dataLines, once } from '../data-file.js';
import type { Token } from './token.js';

const foreignWords = once(() => new Set(dataLines('other-languages.txt').flatMap((line) => line.split(' '))));

/** Whether words of another language outnumber the English ones. Git's own terms count for neither. */
export function isOtherLanguage(tokens: readonly Token[], vocabulary: ReadonlySet<string>): boolean {
  const words = tokens.filter(({ kind }) => kind === 'word' || kind === 'name').map(({ text }) => text.toLowerCase());
  const foreign = words.filter((word) => foreignWords().has(word) || /(?![a-z])\p{L}/u.test(word));
  const english = words.filter(
    (word) =>
      vocabulary.has(word) && !/^(?:git|commits?|branch|merge|push|pull|rebase|stash|a|me|do|no|in)$/.test(word),
  );
  // One short word that happens to be Spanish too, as in "del branch old", proves nothing.
  const isDoubtful = foreign.length === 1 && /^[a-z]{1,3}$/.test(foreign.join(''));
  return !isDoubtful && foreign.length > english.length;
}
