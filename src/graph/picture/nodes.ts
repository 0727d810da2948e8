import type { Item, Mark } from '../layout.js';
import { element, type Point } from './markup.js';
import { COLOURS, MARK_COLOURS } from './theme.js';

const HALO = { stroke: COLOURS.card, 'stroke-width': 3 };
const GLYPH = { 'stroke-width': 3, 'stroke-linecap': 'round' };

/** Each mark has a shape of its own, so that none depends on colour. */
const SHAPES: Record<Mark | 'fold', (colour: string) => string[]> = {
  plain: (fill) => [element('circle', { r: 11, fill, ...HALO })],
  new: (fill) => [
    element('path', { d: 'M0 -18L18 0L0 18L-18 0Z', fill, ...HALO }),
    element('path', { d: 'M-6 0H6M0 -6V6', stroke: COLOURS.card, ...GLYPH }),
  ],
  abandoned: (stroke) => [
    element('circle', { r: 12.5, fill: COLOURS.card, stroke, ...GLYPH }),
    element('path', { d: 'M-5 -5L5 5M5 -5L-5 5', stroke, ...GLYPH }),
  ],
  fold: (fill) => [
    element('rect', {
      x: -8,
      y: -18,
      width: 16,
      height: 36,
      rx: 8,
      fill: COLOURS.card,
      stroke: fill,
      'stroke-width': 2,
    }),
    ...[-9, 0, 9].map((cy) => element('circle', { cy, r: 2.6, fill })),
  ],
};

export function drawNode({ type, mark }: Pick<Item, 'type' | 'mark'>, { x, y }: Point, laneColour: string): string {
  const shape = type === 'fold' ? type : mark;
  const parts = SHAPES[shape](MARK_COLOURS[mark] ?? laneColour);
  return element('g', { class: `node ${shape}`, transform: `translate(${x} ${y})` }, ...parts);
}
