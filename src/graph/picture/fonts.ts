import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

export type Weight = 'normal' | 'bold';

/** Advance widths in ems, by code point. A character that is not here has no glyph. */
type Advances = ReadonlyMap<number, number>;

export const FONT_FAMILY = 'DejaVu Sans';
const FILES: Record<Weight, string> = { normal: 'DejaVuSansCondensed.ttf', bold: 'DejaVuSansCondensed-Bold.ttf' };
const loaded: Partial<Record<Weight, Advances>> = {};

export function fontFile(weight: Weight): string {
  return createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${FILES[weight]}`);
}

function records(start: number, count: number, size: number): number[] {
  return Array.from({ length: count }, (_, index) => start + index * size);
}

/** resvg measures text only by laying out a whole document, so the widths come from the font's own tables. */
function readAdvances(file: string): Advances {
  const font = readFileSync(file);
  const table = (tag: string): number => {
    const entry = records(12, font.readUInt16BE(4), 16).find((at) => font.toString('latin1', at, at + 4) === tag);
    if (entry === undefined) throw new Error(`${file} has no ${tag} table`);
    return font.readUInt32BE(entry + 8);
  };
  const [cmap, hmtx] = [table('cmap'), table('hmtx')];
  const unitsPerEm = font.readUInt16BE(table('head') + 18);
  const lastMetric = font.readUInt16BE(table('hhea') + 34) - 1;
  // Format 12 is the character map that covers all of Unicode, as ranges of consecutive glyphs.
  const map = records(cmap + 4, font.readUInt16BE(cmap + 2), 8)
    .map((at) => cmap + font.readUInt32BE(at + 4))
    .find((at) => font.readUInt16BE(at) === 12);
  if (map === undefined) throw new Error(`${file} has no full Unicode character map`);
  const advances = new Map<number, number>();
  for (const range of records(map + 16, font.readUInt32BE(map + 12), 12)) {
    let glyph = font.readUInt32BE(range + 8);
    for (let code = font.readUInt32BE(range); code <= font.readUInt32BE(range + 4); code++, glyph++)
      advances.set(code, font.readUInt16BE(hmtx + 4 * Math.min(glyph, lastMetric)) / unitsPerEm);
  }
  return withJoinedForms(advances);
}

/** An Arabic letter changes shape with its neighbours, so it is given room for its widest form. */
function withJoinedForms(advances: Map<number, number>): Advances {
  for (const [code, width] of advances) {
    const form = String.fromCodePoint(code);
    if (!/\p{Script=Arabic}/u.test(form)) continue;
    const letter = form.normalize('NFKC');
    const alone = letter.length === 1 ? advances.get(letter.charCodeAt(0)) : undefined;
    if (alone !== undefined && width > alone) advances.set(letter.charCodeAt(0), width);
  }
  return advances;
}

/** The width of one character in ems, or undefined where the font cannot draw it. */
export function advance(character: string, weight: Weight): number | undefined {
  loaded[weight] ??= readAdvances(fontFile(weight));
  return loaded[weight].get(character.codePointAt(0) ?? 0);
}
