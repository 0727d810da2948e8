import { printable } from '../../text/printable.js';
import { advance, type Weight } from './fonts.js';

/** A text style. */
export interface Type {
  size: number;
  weight: Weight;
}

/** Stands for a run of characters that the font lacks, such as CJK and most emoji. */
export const NO_GLYPH = '⬚';
/** More than any line holds, so that a subject of a megabyte costs no more than a long one. */
const MOST_READ = 400;
/** Accents beyond these would pile up into the line above. */
const STACKED_MARKS = /(\p{M}{2})\p{M}+/gu;
const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;
const NO_GLYPH_RUN = new RegExp(`${NO_GLYPH}[${NO_GLYPH}\\p{M}]*`, 'gu');

/** Untrusted words as one line of characters that both XML and the font accept. */
function drawable(words: string, weight: Weight): string {
  const read = words.length > MOST_READ ? `${words.slice(0, MOST_READ)}…` : words;
  const line = printable(read).replace(INVISIBLE, '').normalize().replace(STACKED_MARKS, '$1');
  return Array.from(line.replace(/\s+/g, ' ').trim(), (each) => (advance(each, weight) === undefined ? NO_GLYPH : each))
    .join('')
    .replace(NO_GLYPH_RUN, NO_GLYPH);
}

export function widthOf(words: Iterable<string>, { size, weight }: Type): number {
  let ems = 0;
  for (const character of words) ems += advance(character, weight) ?? 0;
  return ems * size;
}

function leading(letters: readonly string[], room: number, type: Type): string[] {
  let used = 0;
  return letters.filter((letter) => {
    used += widthOf(letter, type);
    return used <= room;
  });
}

/** Drawable words no wider than `room`. `tail` is the share kept for their end, where branch names often differ. */
export function fit(words: string, room: number, type: Type, tail = 0): string {
  const line = drawable(words, type.weight);
  if (widthOf(line, type) <= room) return line;
  const letters = line.match(/\P{M}\p{M}*/gu) ?? [];
  const left = room - widthOf('…', type);
  const end = leading(letters.toReversed(), left * tail, type)
    .reverse()
    .join('');
  const start = leading(letters, left - widthOf(end, type), type).join('');
  return `${start.trimEnd()}…${end}`;
}
