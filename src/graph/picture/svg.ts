import type { Graph } from '../layout.js';
import { FONT_FAMILY } from './fonts.js';
import { drawLegend } from './legend.js';
import { NO_GLYPH } from './lettering.js';
import { element } from './markup.js';
import { drawPanel } from './panel.js';
import { COLOURS, MARGIN, WIDTH } from './theme.js';

/** The panels share this height, which holds 200 rows with a label on one in five. */
const MAX_PANELS_HEIGHT = 13_500;

/** The panels one above the other on an opaque background, so that the chat's theme does not matter. */
export function drawSvg(graph: Graph): { svg: string; height: number } {
  // With the same number of lanes, the subjects of both panels line up and are cut alike.
  const lanes = Math.max(...graph.panels.map((panel) => panel.lanes));
  let panels = '';
  let top = MARGIN;
  for (const panel of graph.panels) {
    const { markup, bottom } = drawPanel({ ...panel, lanes }, top, MAX_PANELS_HEIGHT / graph.panels.length);
    panels += markup;
    top = bottom + MARGIN;
  }
  const { markup: legend, bottom: height } = drawLegend(graph, panels.includes(NO_GLYPH), top);
  const svg = element(
    'svg',
    // Without kerning, a line is as wide as the sum of its characters, which is how it was measured.
    {
      xmlns: 'http://www.w3.org/2000/svg',
      width: WIDTH,
      height,
      'font-family': FONT_FAMILY,
      style: 'font-kerning:none',
    },
    element('rect', { width: WIDTH, height, fill: COLOURS.canvas }),
    panels,
    element('g', { class: 'legend' }, legend),
  );
  return { svg, height };
}
