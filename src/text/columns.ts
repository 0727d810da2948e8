// Text as a terminal lays it out. Unicode's tables for that are slow to load, so plain text does without them.
import { createRequire } from 'node:module';
import { stripVTControlCharacters } from 'node:util';
import { packagePath } from '../package-root.js';
import type * as Unicode from './unicode-columns.js';

/** Characters that each stand alone and fill one column. */
const PLAIN = /^[ -~À-ÿ…●◆]*$/;

let libraries: typeof Unicode | undefined;
let segmenter: Intl.Segmenter | undefined;

function unicode(): typeof Unicode {
  libraries ??= createRequire(import.meta.url)(packagePath('dist/src/text/unicode-columns.cjs')) as typeof Unicode;
  return libraries;
}

/** How many columns the text fills. Colour codes fill none. */
export function widthOf(text: string): number {
  const bare = text.includes('\x1b') ? stripVTControlCharacters(text) : text;
  return PLAIN.test(bare) ? bare.length : unicode().stringWidth(text);
}

/** The characters as a reader counts them: a letter with its accents is one, and so is a flag. */
export function* graphemesOf(text: string): Generator<string> {
  if (PLAIN.test(text)) return yield* text;
  segmenter ??= new Intl.Segmenter();
  for (const { segment } of segmenter.segment(text)) yield segment;
}

/** Trims a line and breaks it at spaces. A word that is wider than `width` stays whole. */
export function wrapLine(line: string, width: number): string[] {
  // No character is wider than two columns.
  if (line.length * 2 <= width) return [line.trim()];
  if (!PLAIN.test(line)) return unicode().wrapAnsi(line, width).split('\n');
  const rows: string[] = [];
  let row = '';
  for (const word of line.trim().split(' ')) {
    if (row && word && row.length + 1 + word.length > width) {
      rows.push(row.trimEnd());
      row = word;
    } else row = row ? `${row} ${word}` : word;
  }
  return [...rows, row];
}
