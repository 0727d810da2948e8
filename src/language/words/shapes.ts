import type { Shape } from './token.js';

/** The first that fits decides. */
const SHAPES: [Shape, RegExp][] = [
  ['word', /^['’]?\p{L}[\p{L}\p{M}'’]*$|^-\p{Lu}\p{Ll}{2,}$/u],
  ['number', /^#?\d{1,6}(?:st|nd|rd|th|[ºª°]|e|ème)?$|^\d{1,3},\d{3}$|^\d+-\d+$/u],
  ['date', /^\d{4}-\d\d-\d\d$|^\d{1,2}:\d\d|^\d{1,2}[ap]m$/i],
  ['flag', /^--?[a-z\d]|^--$/i],
  ['url', /^(?:[a-z]+:\/\/|git@)/i],
  ['email', /^[^@{]+@[\w-]+\.[\w.-]+$/],
  ['stash', /^stash@\{\d+\}$/i],
  ['revision', /^(?:orig|fetch)_head$|^@$|^[\w@][^~^]*[~^][~^\d]*$|@\{[^}]+\}[~^\d]*$|\w\.{2,3}[\w@]/i],
  ['revision', /^(?=.*\d)(?:[\da-f]{7,64}|(?=.*[a-f])[\da-f]{4,6})$/i],
  ['version', /^(?:v\d+(?:\.\d+)*|\d+(?:\.\d+)+)(?:-[\w.]+)?$/i],
  ['tracking', /^(?:origin|upstream)\/./],
  ['file', /\*[^*]|[^*]\*|.\/$|^\.{1,2}\/|^\.\w|[^.]\.[a-z][a-z\d]{0,9}$/i],
  ['slashed', /\w\w\/\w/],
  ['compound', /[\p{L}\p{N}]/u],
];

export const shapeOf = (text: string): Shape => SHAPES.find(([, shape]) => shape.test(text))?.[0] ?? 'punctuation';

/** In lower case, and without the accents and apostrophes that people leave out anyway. */
export function plainWord(text: string): string {
  const lower = text.toLowerCase();
  if (/^[a-z]*$/.test(lower)) return lower;
  return (
    lower
      .normalize('NFKD')
      .replace(/[\u0300-\u036f]|(?<=.)['’]/g, '')
      .normalize('NFC') || lower
  );
}

/** The words that a name is made of: src/loginForm.js has src, login, form and js. */
export const wordsIn = (name: string): string[] =>
  plainWord(name.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')).match(/\d+(?:\.\d+)+|\p{L}+|\d+/gu) ?? [];
