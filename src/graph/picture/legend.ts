import type { Graph, Label, Mark } from '../layout.js';
import { fit, NO_GLYPH, widthOf } from './lettering.js';
import { flow, type Piece, type Point, words } from './markup.js';
import { drawNode } from './nodes.js';
import { CUT, type Drawn } from './panel.js';
import { ICONS } from './pills.js';
import { COLOURS, MARGIN, PADDING, TYPES, WIDTH } from './theme.js';

const LEFT = MARGIN + PADDING;
const SPACING = { room: WIDTH - 2 * LEFT, gap: 24, lineHeight: 40 };
const SYMBOL = 28;

function entry(meaning: string, symbol: (centre: Point) => string): Piece {
  const indent = SYMBOL + 8;
  return {
    width: indent + widthOf(meaning, TYPES.small),
    draw: ({ x, y }) =>
      symbol({ x: x + SYMBOL / 2, y }) + words(meaning, { x: x + indent, y }, TYPES.small, COLOURS.ink),
  };
}

function sign(icon: string, colour: string, meaning: string): Piece {
  return entry(meaning, (at) => words(icon, at, TYPES.label, colour, { 'text-anchor': 'middle' }));
}

function shape(mark: Mark, meaning: string): Piece {
  return entry(meaning, (at) => drawNode({ type: 'commit', mark }, at, COLOURS.muted));
}

function note(sentence: string): Piece {
  const line = fit(sentence, SPACING.room, TYPES.small);
  return { width: SPACING.room, draw: (at) => words(line, at, TYPES.small, COLOURS.ink) };
}

/** What the graph leaves out, and the meaning of each mark that it uses. */
export function drawLegend(graph: Graph, lacksGlyphs: boolean, top: number): Drawn {
  const rows = graph.panels.flatMap((panel) => panel.rows);
  const commits = rows.filter((row) => row.type === 'commit');
  const labelled = (test: (label: Label) => boolean): boolean => commits.some((row) => row.labels.some(test));
  const pieces = [
    graph.note !== null && note(graph.note),
    labelled((label) => label.current) && sign(ICONS.current, COLOURS.blue, 'you are here'),
    labelled((label) => label.kind === 'remote') && sign(ICONS.remote, COLOURS.muted, 'remote'),
    labelled((label) => label.kind === 'tag') && sign(ICONS.tag, COLOURS.violet, 'tag'),
    commits.some((row) => row.mark === 'new') && shape('new', 'new commit'),
    commits.some((row) => row.mark === 'abandoned') && shape('abandoned', 'abandoned'),
    rows.some((row) => row.cut) && sign(CUT, COLOURS.muted, 'a parent not drawn'),
    lacksGlyphs && sign(NO_GLYPH, COLOURS.ink, 'characters that cannot be drawn here'),
  ].filter((piece) => piece !== false);
  const { markup, height } = flow(pieces, { x: LEFT, y: top + SPACING.lineHeight / 2 - 4 }, SPACING);
  return { markup, bottom: top + height + (height > 0 ? 8 : 0) };
}
