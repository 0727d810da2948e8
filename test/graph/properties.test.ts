import { stripVTControlCharacters } from 'node:util';
import fc from 'fast-check';
import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { historyGraph } from '../../src/graph/history.js';
import { type Graph, MAX_LANES, type Panel } from '../../src/graph/layout.js';
import { drawGraph } from '../../src/graph/text.js';
import { followLanes, History, labels } from './histories.js';

const words = fc.oneof(
  fc.string({ unit: 'binary', maxLength: 90 }),
  fc.string({ unit: fc.constantFrom('修', '👩‍👩‍👧', 'a', ' ', '\u001b[2J', '\n', 'é'), maxLength: 90, size: 'max' }),
);
const commit = fc.record({ back: fc.array(fc.nat(9), { maxLength: 3 }), time: fc.nat(5), subject: words });
const histories = fc.array(commit, { minLength: 1, maxLength: 60, size: 'max' }).map((commits) => {
  const history = new History();
  commits.forEach(({ back, ...more }, n) => {
    history.add(`c${n}`, [...new Set(back.filter((step) => step < n).map((step) => `c${n - 1 - step}`))], more);
  });
  return history;
});
const places = fc.array(fc.nat(), { minLength: 1, maxLength: 4 });
const refsAt = (history: History, picks: number[], name = '') =>
  Object.fromEntries(picks.map((pick, n) => [n ? `b${n}${name}` : '*main', `c${pick % history.commits.size}`]));
const drawnIds = (panel: Panel) => panel.rows.flatMap((row) => (row.type === 'commit' ? row.id : []));

function expectTrueEdges(history: History, panel: Panel) {
  const drawn = drawnIds(panel);
  const targets = followLanes(panel);
  expect(new Set(drawn).size).toBe(drawn.length);
  expect(panel.lanes).toBeLessThanOrEqual(MAX_LANES);
  expect(panel.rows.flatMap((row) => row.up)).toHaveLength(targets.flat().length);
  panel.rows.forEach((row, index) => {
    expect(row.through).not.toContain(row.lane);
    if (row.type !== 'commit') return;
    const parents = history.commits.get(row.id).parents.filter((id) => drawn.includes(id));
    const joined = targets[index].flatMap((target) => (target.type === 'commit' ? target.id : []));
    expect(joined).toEqual(row.cut ? parents.slice(0, joined.length) : parents);
  });
}

function expectFits(graph: Graph, width: number) {
  const lines = drawGraph(graph, { width });
  for (const line of lines) {
    expect(stringWidth(line)).toBeLessThanOrEqual(width);
    expect(line).not.toMatch(/\p{Cc}/u);
  }
  const coloured = drawGraph(graph, { width, colour: true });
  expect(coloured.map(stripVTControlCharacters)).toEqual(lines);
  expect(JSON.parse(JSON.stringify(graph))).toEqual(graph);
}

test('a preview joins the right commits, shows every change and fits', async () => {
  const widths = fc.integer({ min: 44, max: 100 });
  await fc.assert(
    fc.asyncProperty(histories, places, places, words, widths, async (history, from, to, name, width) => {
      const before = refsAt(history, from, name);
      const after = refsAt(history, to, name);
      const graph = await history.preview(before, after);
      for (const panel of graph.panels) expectTrueEdges(history, panel);
      for (const [ref, id] of Object.entries(before)) {
        if (after[ref] !== id) expect(drawnIds(graph.panels[0])).toContain(id);
      }
      for (const [ref, id] of Object.entries(after)) {
        if (before[ref] !== id) expect(drawnIds(graph.panels[1])).toContain(id);
      }
      const kept = history.reach(Object.values(after));
      const lost = [...history.reach(Object.values(before))].filter((id) => !kept.has(id));
      const shown = graph.panels[1].rows.map((row) =>
        row.type === 'fold' ? row.abandoned : +(row.mark === 'abandoned'),
      );
      expect(shown.reduce((sum, count) => sum + count, 0)).toBe(lost.length);
      expectFits(graph, width);
    }),
  );
});

test('a history joins the right commits, says where it goes on and fits', async () => {
  const tips = fc.array(fc.nat(), { minLength: 1, maxLength: 30, size: 'max' });
  await fc.assert(
    fc.asyncProperty(histories, tips, fc.integer({ min: 1, max: 40 }), async (history, picks, limit) => {
      const refs = refsAt(history, picks);
      const graph = await historyGraph({ ...history, labels: labels(refs), tips: Object.values(refs), limit });
      const [panel] = graph.panels;
      const drawn = drawnIds(panel);
      expectTrueEdges(history, panel);
      expect(drawn).toContain(refs['*main']);
      expect(drawn.length).toBeLessThanOrEqual(limit);
      expect(panel.rows.some((row) => row.type === 'fold')).toBe(history.reach(drawn).size > drawn.length);
      expect(graph.note !== null).toBe(Object.values(refs).some((id) => !drawn.includes(id)));
      expectFits(graph, 80);
    }),
  );
});
