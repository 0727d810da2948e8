import type { Label } from '../layout.js';
import { fit, widthOf } from './lettering.js';
import { element, type Piece, words } from './markup.js';
import { COLOURS, TYPES } from './theme.js';

interface Paint {
  fill: string;
  ink: string;
}

export const PILL_HEIGHT = 38;
export const ICONS = { current: '▶', remote: '☁', tag: '⚑' } as const;
const INSET = 12;
const RADIUS = 10;
/** The share of a long name that is kept for its end. */
const NAME_TAIL = 0.4;

const CURRENT: Paint = { fill: COLOURS.blue, ink: COLOURS.card };
const KINDS: Record<Label['kind'], Paint & { icon?: string }> = {
  branch: { fill: COLOURS.paleBlue, ink: COLOURS.blue },
  head: { fill: COLOURS.paleBlue, ink: COLOURS.blue },
  remote: { fill: COLOURS.grey, ink: COLOURS.muted, icon: ICONS.remote },
  tag: { fill: COLOURS.paleViolet, ink: COLOURS.violet, icon: ICONS.tag },
};
const CHANGES: Record<NonNullable<Label['change']>, Paint & { says: string }> = {
  moves: { fill: COLOURS.amber, ink: COLOURS.ink, says: 'moves' },
  moved: { fill: COLOURS.amber, ink: COLOURS.ink, says: 'moved here' },
  new: { fill: COLOURS.green, ink: COLOURS.card, says: 'new' },
  'to delete': { fill: COLOURS.red, ink: COLOURS.card, says: 'to delete' },
};

function box(x: number, middle: number, width: number, fill: string): string {
  return element('rect', { x, y: middle - PILL_HEIGHT / 2, width, height: PILL_HEIGHT, rx: RADIUS, fill });
}

function padded(line: string): number {
  return widthOf(line, TYPES.label) + 2 * INSET;
}

/** A label no wider than `room`. What happens to it is a badge on its end, and is never shortened. */
export function labelPill(label: Label, room: number): Piece {
  const change = label.change && CHANGES[label.change];
  const badgeWidth = change ? padded(change.says) : 0;
  const icon = label.current ? ICONS.current : KINDS[label.kind].icon;
  const iconWidth = icon ? widthOf(`${icon} `, TYPES.label) : 0;
  const name = fit(label.name, room - badgeWidth - iconWidth - 2 * INSET, TYPES.label, NAME_TAIL);
  const nameWidth = iconWidth + padded(name);
  const { fill, ink } = label.current ? CURRENT : KINDS[label.kind];
  const width = nameWidth + badgeWidth;
  return {
    width,
    draw: ({ x, y }) =>
      element(
        'g',
        { class: `label ${label.kind}` },
        change ? box(x + nameWidth - 2 * RADIUS, y, badgeWidth + 2 * RADIUS, change.fill) : '',
        box(x, y, nameWidth, fill),
        icon ? words(icon, { x: x + INSET, y: y - 1 }, TYPES.label, ink) : '',
        words(name, { x: x + INSET + iconWidth, y }, TYPES.label, ink),
        change ? words(change.says, { x: x + nameWidth + INSET - 1, y }, TYPES.label, change.ink) : '',
      ),
  };
}

export function moreLabels(count: number): Piece {
  const line = `+${count} more`;
  return { width: widthOf(line, TYPES.small), draw: (at) => words(line, at, TYPES.small, COLOURS.muted) };
}
