import { type Line, linesToRead } from './pasted.js';
import { plainWord, shapeOf } from './shapes.js';
import type { Stretch, Token } from './token.js';

const UNSPACED = String.raw`\u3040-\u30ff\u3400-\u9fff`;
const SPACED_LETTER = String.raw`[A-Za-z\u00c0-\u024f\d]`;

// A closing quote is never followed by a letter, which tells it from an apostrophe.
const QUOTATION = new RegExp(
  [
    `["“„«](.+?)["”“»](?!${SPACED_LETTER})`,
    `(?<!${SPACED_LETTER})['‘](.+?)['’](?!${SPACED_LETTER})`,
    '`(.+?)`',
    '[「『](.+?)[」』]',
  ].join('|'),
  'gs',
);
const ALONE = String.raw`,;"“”„«»\x60()[\]…—→\u3000-\u303f\uff01-\uff0f\uff1a-\uff1f${UNSPACED}`;
/** Chinese and Japanese have no spaces, so each character is a token, except that katakana spell one word. */
const CHUNK = new RegExp(
  String.raw`[\u30a1-\u30fc]+|[^\s${ALONE}]*\[\w+\][./][^\s${ALONE}]+|—?(?:[^\s${ALONE}]|(?<=\d),(?=\d{3}\b))+|\S`,
  'gu',
);
const EMOJI =
  /[\p{Extended_Pictographic}\p{Emoji_Modifier}\p{Regional_Indicator}\p{Cc}]|\ufe0f|\u200d|(?<!\S):[a-z_+\d]+:(?!\S)/gu;
/** What is split off the front of a word: signs, bold marks, or French l' and qu'. */
const BEFORE = /^(?:[<¿¡'‘—]+|\*\*(?=[\p{L}\d])|(?:[ldjmntsc]|qu|jusqu)['’])(?=.)/iu;
/** And off its end: signs and bold marks, then a possessive or a German compound's noun, as in main-Branch. */
const AFTER = [
  /(?<=[^.!?:>'’])(?:(?<=[\p{L}\d])\*\*[.!?:]*|[.!?:>'’]+)$/u,
  /(?<=.)(?<!^(?:[Ii]t|[TtWw]hat|[Tt]?[Hh]ere|[Ll]et|[Ww]ho))['’]s$|(?<=.)-\p{Lu}\p{Ll}{2,}$/u,
];

/** A long quotation is a message, which its first words show as well as all of them. */
const MOST_QUOTED_TOKENS = 16;

function quotationsIn(text: string): Stretch[] {
  return [...text.matchAll(QUOTATION)].map(({ 0: whole, index }) => ({
    start: index + 1,
    end: index + whole.length - 1,
  }));
}

function partsOf(chunk: string): string[] {
  if (/^\w+$/.test(chunk)) return [chunk];
  const before = BEFORE.exec(chunk)?.[0] ?? '';
  let word = chunk.slice(before.length);
  const after = AFTER.map((pattern) => {
    const ending = pattern.exec(word)?.[0] ?? '';
    word = word.slice(0, word.length - ending.length);
    return ending;
  });
  return [before, word, ...after.reverse()].filter(Boolean);
}

/** Splits a normalised message into words and signs. */
export function tokenise(text: string): Token[] {
  const quotations = quotationsIn(text);
  const tokens: Token[] = [];
  let quotedSoFar = 0;
  const add = (part: string, start: number, { pasted, row }: Partial<Line>): void => {
    const quotation = quotations.find((each) => start >= each.start && start < each.end);
    quotedSoFar = quotation ? quotedSoFar + 1 : 0;
    if (quotedSoFar > MOST_QUOTED_TOKENS) return;
    const shape = part === '.' && /\s/.test(text.charAt(start - 1)) ? 'file' : shapeOf(part);
    const word = /^["“”„«»'‘’`「」『』]$/.test(part) ? '"' : plainWord(part);
    tokens.push({ text: part, word, shape, start, end: start + part.length, quotation, pasted, row });
  };
  for (const line of linesToRead(text)) {
    if (tokens.length > 0) add('\n', line.start - 1, {});
    const words = text.slice(line.start, line.end).replace(EMOJI, (found) => ' '.repeat(found.length));
    for (const { 0: chunk, index } of words.matchAll(CHUNK)) {
      let start = line.start + index;
      for (const part of partsOf(chunk)) {
        add(part, start, line);
        start += part.length;
      }
    }
  }
  return tokens;
}

export const isUnspaced = (word: string): boolean => word.charCodeAt(0) >= 0x3040 && word.charCodeAt(0) <= 0x9fff;
