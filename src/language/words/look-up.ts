// Marks the words that the repository knows. It decides nothing: a branch may be called "test" or "keep".
import { functionWords, lexiconWords } from '../lexicon.js';
import type { LanguageContext } from '../understanding.js';
import { isNumberWord } from './numbers.js';
import type { Token } from './token.js';

const REF_LISTS = ['branches', 'tags', 'remotes'] as const;
const PATH_LISTS = ['files', 'changed', 'untracked'] as const;
const TITLE_LISTS = ['subjects', 'authors', 'stashes'] as const;
const SHORTEST_PART = 3;

/** Whether a token could be, or describe, a file or a commit. Git's own everyday words are taken not to. */
export function isTelling({ word, shape }: Token): boolean {
  if (shape === 'file' || shape === 'slashed' || shape === 'compound') return true;
  if (shape !== 'word' || word.length < SHORTEST_PART) return false;
  return !(functionWords().has(word) || lexiconWords().has(word) || isNumberWord(word));
}

/** Whether some word of the text starts with `root`. */
function hasWord(text: string, root: string): boolean {
  for (let at = text.indexOf(root); at >= 0; at = text.indexOf(root, at + 1))
    if (!/[a-z]/.test(text.charAt(at - 1))) return true;
  return false;
}

/** The marks of each token. Each list is searched as one text, since indexing 100,000 paths takes longer. */
export function lookUp(tokens: readonly Token[], context: LanguageContext): string[][] {
  const texts = new Map<string, string>();
  const textOf = (list: (typeof REF_LISTS | typeof PATH_LISTS | typeof TITLE_LISTS)[number]): string => {
    const text = texts.get(list) ?? `\n${context[list]?.join('\n').toLowerCase() ?? ''}\n`;
    texts.set(list, text);
    return text;
  };
  return tokens.map((token) => {
    if (token.shape === 'punctuation') return [];
    const name = token.text.toLowerCase();
    const marks: string[] = REF_LISTS.filter((list) => textOf(list).includes(`\n${name}\n`));
    if (token.text === context.currentBranch) marks.push('current');
    if (!isTelling(token)) return marks;
    const root = token.shape === 'word' && name.length > 4 ? name.replace(/(?:ing|e?d|e?s)$/, '') : name;
    const path = name.replace(/^\.\/|\/$/g, '');
    for (const list of PATH_LISTS) {
      const text = textOf(list);
      if (!text.includes(path.length < root.length ? path : root)) continue;
      const ends = [`\n${path}\n`, `/${path}\n`, `\n${path}/`, `/${path}/`];
      if (ends.some((end) => text.includes(end))) marks.push(list);
      else if (hasWord(text, root)) marks.push(`in ${list}`);
    }
    for (const list of ['branches', ...TITLE_LISTS] as const)
      if (!marks.includes(list) && hasWord(textOf(list), root)) marks.push(`in ${list}`);
    return marks;
  });
}
