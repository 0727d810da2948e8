import type { Mark, Panel, Row } from '../layout.js';
import { foldWords } from '../wording.js';
import { drawLanes, laneX, type PlacedRow } from './lanes.js';
import { fit, widthOf } from './lettering.js';
import { element, flow, words } from './markup.js';
import { labelPill, moreLabels, PILL_HEIGHT } from './pills.js';
import { COLOURS, MARGIN, MARK_COLOURS, PADDING, TYPES, WIDTH } from './theme.js';

export interface Drawn {
  markup: string;
  bottom: number;
}

export const CUT = '~';
const LINE = 54;
const TITLE = 60;
const EDGE = 12;
const GAP = 10;
const ID_LENGTH = 7;
const LEFT = MARGIN + PADDING;
const RIGHT = WIDTH - LEFT;
const CARD = { x: MARGIN, width: WIDTH - 2 * MARGIN };
const BANDS: Record<Mark, string | null> = { plain: null, new: COLOURS.paleGreen, abandoned: COLOURS.paleRed };

/** The subject and the id beside the node, and the labels under them. */
function drawWords(row: Row, x: number, top: number): Drawn {
  const y = top + LINE / 2;
  const room = RIGHT - x;
  const cut = row.cut ? CUT : '';
  const ink = MARK_COLOURS[row.mark];
  if (row.type === 'fold') {
    const line = fit(cut + foldWords(row), room, TYPES.small);
    return { markup: words(line, { x, y }, TYPES.small, ink ?? COLOURS.muted), bottom: top + LINE };
  }
  const id = fit(cut + row.id.slice(0, ID_LENGTH), room / 2, TYPES.small);
  const subject = fit(row.subject, room - widthOf(id, TYPES.small) - 2 * GAP, TYPES.subject);
  const pills = row.labels.map((label) => labelPill(label, room));
  if (row.moreLabels > 0) pills.push(moreLabels(row.moreLabels));
  const spacing = { room, gap: GAP, lineHeight: PILL_HEIGHT + GAP };
  const labels = flow(pills, { x, y: top + LINE + PILL_HEIGHT / 2 - 4 }, spacing);
  const markup = [
    words(subject, { x, y }, TYPES.subject, ink ?? COLOURS.ink),
    words(id, { x: RIGHT, y }, TYPES.small, COLOURS.muted, { 'text-anchor': 'end' }),
    labels.markup,
  ];
  return { markup: markup.join(''), bottom: top + LINE + labels.height };
}

/** A rule above the row, and a tint behind it if the plan touches it. */
function drawBand(row: Row, top: number, bottom: number, ruled: boolean): string {
  const changes = row.type === 'commit' && row.labels.some((label) => label.change);
  const fill = BANDS[row.mark] ?? (changes ? COLOURS.paleAmber : null);
  const tint = fill ? element('rect', { ...CARD, y: top, height: bottom - top, fill }) : '';
  return tint + (ruled ? element('rect', { ...CARD, y: top, height: 2, fill: COLOURS.rule }) : '');
}

/** A panel as a card. Rows that would make it taller than `maxHeight` are counted instead of drawn. */
export function drawPanel({ title, lanes, rows }: Panel, top: number, maxHeight: number): Drawn {
  const parts: string[] = [];
  const placed: PlacedRow[] = [];
  const x = laneX(lanes - 1, lanes) + 30;
  let y = top + (title === null ? EDGE : TITLE);
  if (title !== null)
    parts.push(
      words(fit(title, RIGHT - LEFT, TYPES.title), { x: LEFT, y: top + TITLE / 2 + 1 }, TYPES.title, COLOURS.ink),
    );
  for (const row of rows) {
    const { markup, bottom } = drawWords(row, x, y);
    if (bottom + LINE + EDGE > top + maxHeight) break;
    parts.push(drawBand(row, y, bottom, title !== null || placed.length > 0), markup);
    placed.push({ row, y: y + LINE / 2 });
    y = bottom;
  }
  parts.push(drawLanes(placed, lanes, y));
  const left = rows.length - placed.length;
  if (left > 0 || rows.length === 0) {
    const line = left > 0 ? `… ${left} more ${left === 1 ? 'row' : 'rows'} not drawn` : 'No commits';
    parts.push(words(line, { x: LEFT, y: y + LINE / 2 }, TYPES.small, COLOURS.muted));
    y += LINE;
  }
  const card = element('rect', { ...CARD, y: top, height: y + EDGE - top, rx: EDGE, fill: COLOURS.card });
  return { markup: element('g', { class: 'panel' }, card, ...parts), bottom: y + EDGE };
}
