import type { Type } from './lettering.js';

export type Attributes = Record<string, string | number | undefined>;

export interface Point {
  x: number;
  y: number;
}

/** From the middle of a line of capitals down to its baseline, in ems. */
const BASELINE = 0.35;

function escaped(value: string | number): string {
  if (typeof value === 'number') return String(Math.round(value * 10) / 10);
  return value.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** `children` are markup; words go through `words`. */
export function element(name: string, attributes: Attributes, ...children: string[]): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${escaped(value)}"`,
  );
  return `<${name}${written.join('')}>${children.join('')}</${name}>`;
}

/** One line of text whose middle is at the height of `at`. */
export function words(line: string, at: Point, type: Type, fill: string, more: Attributes = {}): string {
  const place = { x: at.x, y: at.y + type.size * BASELINE };
  return element(
    'text',
    { ...place, 'font-size': type.size, 'font-weight': type.weight, fill, ...more },
    escaped(line),
  );
}

/** Something of a known width that can be drawn anywhere, given its left edge and its middle. */
export interface Piece {
  width: number;
  draw: (at: Point) => string;
}

/** Sets pieces side by side from `start`, going on to a new line wherever `room` runs out. */
export function flow(
  pieces: readonly Piece[],
  start: Point,
  { room, gap, lineHeight }: { room: number; gap: number; lineHeight: number },
): { markup: string; height: number } {
  let lines = 0;
  let used = Number.POSITIVE_INFINITY;
  const drawn = pieces.map(({ width, draw }) => {
    if (used + width > room) {
      lines++;
      used = 0;
    }
    const at = { x: start.x + used, y: start.y + (lines - 1) * lineHeight };
    used += width + gap;
    return draw(at);
  });
  return { markup: drawn.join(''), height: lines * lineHeight };
}
