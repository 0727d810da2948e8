import type { Row } from '../layout.js';
import { element, type Point } from './markup.js';
import { drawNode } from './nodes.js';
import { COLOURS, LANE_COLOURS, MARGIN, MARK_COLOURS, PADDING } from './theme.js';

/** A row and the height of its node. */
export interface PlacedRow {
  row: Row;
  y: number;
}

const BEND = 24;

/** Many lanes stand closer together, to leave room for words. */
export function laneX(lane: number, lanes: number): number {
  return MARGIN + PADDING + 14 + lane * (lanes > 4 ? 26 : 34);
}

function laneColour(lane: number): string {
  return LANE_COLOURS[lane] ?? COLOURS.muted;
}

/** Out of the child sideways, down the lane at `x`, and sideways into the parent, with round corners. */
function route(from: Point, x: number, to: Point): string {
  const towards = (end: Point): number => x + Math.sign(end.x - x) * BEND;
  const leave = from.x === x ? '' : `H${towards(from)}Q${x} ${from.y} ${x} ${from.y + BEND}`;
  const arrive = to.x === x ? `V${to.y}` : `V${to.y - BEND}Q${x} ${to.y} ${towards(to)} ${to.y}H${to.x}`;
  return `M${from.x} ${from.y}${leave}${arrive}`;
}

/** The edges, then the nodes over them. An edge whose parent is not among `rows` runs on to `bottom`. */
export function drawLanes(rows: readonly PlacedRow[], lanes: number, bottom: number): string {
  const centre = ({ row, y }: PlacedRow): Point => ({ x: laneX(row.lane, lanes), y });
  const edges = rows.flatMap((child, index) =>
    child.row.down.map((lane) => {
      const x = laneX(lane, lanes);
      const parent = rows.find(({ row }, at) => at > index && row.up.includes(lane));
      const path = element('path', {
        class: 'edge',
        d: route(centre(child), x, parent ? centre(parent) : { x, y: bottom }),
        stroke: MARK_COLOURS[child.row.mark] ?? laneColour(lane),
        'stroke-dasharray': child.row.mark === 'abandoned' ? '7 6' : undefined,
      });
      return { lane, path };
    }),
  );
  // Where edges share their last stretch, the nearest lane lies on top.
  const paths = edges.sort((a, b) => b.lane - a.lane).map(({ path }) => path);
  const nodes = rows.map((placed) => drawNode(placed.row, centre(placed), laneColour(placed.row.lane)));
  return element('g', { fill: 'none', 'stroke-width': 4 }, ...paths) + nodes.join('');
}
