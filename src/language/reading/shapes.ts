import type { TokenKind } from './token.js';

const CARDINALS =
  'zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen twenty'.split(
    ' ',
  );
const TENS = 'twenty thirty forty fifty sixty seventy eighty ninety'.split(' ');
const ORDINALS = 'zeroth first second third fourth fifth sixth seventh eighth ninth tenth'.split(' ');

/** What a name's spelling alone says it is. The first that fits decides. */
const SHAPES: [TokenKind, RegExp][] = [
  ['flag', /^--?[a-z]|^--$/i],
  ['url', /^(?:[a-z]+:\/\/|git@)/i],
  ['email', /^[^@{]+@[\w-]+\.[\w.-]+$/],
  ['stash', /^stash@\{\d+\}$/i],
  ['range', /^[\w@][^.]*(?:\.[^.]+)*\.{2,3}[\w@]/],
  ['revision', /^(?:(?:orig_|fetch_)?head|@)$|^[\w@][^~^]*[~^][~^\d]*$|@\{[^}]+\}[~^\d]*$/i],
  ['revision', /^(?=.*\d)(?:[\da-f]{7,64}|(?=.*[a-f])[\da-f]{4,6})$/i],
  ['tag', /^(?:v\d+(?:\.\d+)*|\d+(?:\.\d+)+)(?:-[\w.]+)?$/i],
  ['tracking', /^(?:origin|upstream)\/./],
  ['branch', /^(?:main|master|develop|dev|trunk)$|^(?:feature|feat|fix|bugfix|hotfix|release|chore|spike|topic)\/./i],
  ['remote', /^origin$/i],
  ['file', /\*|\/$|^\.{1,2}\/|^\.\w|[^.]\.[a-z][a-z\d]{0,9}$|^(?:src|lib|docs?|tests?|app|dist|build|config)\//i],
  ['file', /^(?:readme|makefile|dockerfile|gemfile|node_modules|__pycache__)$|^(?:LICENSE|CHANGELOG)$/i],
  ['name', /[^\p{L}]/u],
];

export function kindByShape(text: string): TokenKind {
  const bare = text.replace(/['’]/g, '');
  return SHAPES.find(([, shape]) => shape.test(bare))?.[0] ?? 'word';
}

function cardinal(word: string): number | undefined {
  if (/^#?\d{1,6}$|^\d{1,3},\d{3}$/.test(word)) return Number(word.replace(/[#,]/, ''));
  if (CARDINALS.includes(word)) return CARDINALS.indexOf(word);
  const [tens = '', units = 'zero', ...rest] = word.split('-');
  if (!TENS.includes(tens) || !CARDINALS.includes(units) || rest.length > 0) return undefined;
  return 10 * (TENS.indexOf(tens) + 2) + CARDINALS.indexOf(units);
}

export function numberIn(word: string): { kind: 'number' | 'ordinal'; value: number } | undefined {
  const value = cardinal(word);
  if (value !== undefined) return { kind: 'number', value };
  const rank = /^\d{1,4}(?:st|nd|rd|th)$/.test(word) ? Number.parseInt(word, 10) : ORDINALS.indexOf(word);
  return rank > 0 ? { kind: 'ordinal', value: rank } : undefined;
}
