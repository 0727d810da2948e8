import { expect, test } from 'vitest';
import { historyGraph } from '../../src/graph/history.js';
import type { Graph } from '../../src/graph/layout.js';
import { drawGraph } from '../../src/graph/text.js';
import { MAX_READS } from '../../src/graph/walk.js';
import { History, labels } from './histories.js';

const draw = async (graph: Promise<Graph>) => `\n${drawGraph(await graph).join('\n')}\n`;
const branches = (count: number, commit: (n: number) => string) =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`b${n + 1}`, commit(n + 1)]));
const graphOf = (history: History, refs: Record<string, string>, limit: number) =>
  historyGraph({ readCommit: history.readCommit, labels: labels(refs), tips: Object.values(refs), limit });

test('undoing two commits', async () => {
  const history = new History().chain('m', 5000);
  const graph = history.preview(
    { '*main': 'm5000', 'origin/main': 'm4998' },
    { '*main': 'm4998', 'origin/main': 'm4998' },
  );
  expect(await draw(graph)).toMatchInlineSnapshot(`
    "
    Before
      ● m5000 [*main (moves)] Do m5000
      ● m4999 Do m4999
      ● m4998 [origin/main] Do m4998
      ● m4997 Do m4997
    After
      × m5000 Do m5000
      × m4999 Do m4999
      ● m4998 [*main (moved)] [origin/main] Do m4998
      ● m4997 Do m4997
    * you are here   × abandoned commit
    "
  `);
  expect(history.reads).toBeLessThan(10);
});

test('a long rebase is folded', async () => {
  const history = new History().chain('m', 5).chain('f', 40, 'm3').chain('n', 40, 'm5');
  const created = [...history.commits.keys()].filter((id) => id.startsWith('n'));
  const graph = history.preview({ '*topic': 'f40', main: 'm5' }, { '*topic': 'n40', main: 'm5' }, created);
  expect(await draw(graph)).toMatchInlineSnapshot(`
    "
    Before
      ●   f40 [*topic (moves)] Do f40
      ●   f39 Do f39
      ┊   … 37 more commits
      ●   f1 Do f1
      │ ● m5 [main] Do m5
      │ ● m4 Do m4
      ●─╯ m3 Do m3
      ●   m2 Do m2
    After
      ◆   n40 [*topic (moved)] Do n40
      ◆   n39 Do n39
      ┊   … 38 more new commits
      ●   m5 [main] Do m5
      ●   m4 Do m4
      │ × f40 Do f40
      │ × f39 Do f39
      │ ┊ … 37 more abandoned commits
      │ × f1 Do f1
      ●─╯ m3 Do m3
      ●   m2 Do m2
    * you are here   ◆ new commit   × abandoned commit
    "
  `);
});

test('a merge that deletes its branch', async () => {
  const history = new History().chain('m', 4).chain('f', 2, 'm3').add('mg', ['m4', 'f2']);
  expect(await draw(history.preview({ '*main': 'm4', topic: 'f2' }, { '*main': 'mg' }, ['mg']))).toMatchInlineSnapshot(`
    "
    Before
      ●   m4 [*main (moves)] Do m4
      │ ● f2 [topic (to delete)] Do f2
      │ ● f1 Do f1
      ●─╯ m3 Do m3
      ●   m2 Do m2
    After
      ◆─╮ mg [*main (moved)] Do mg
      │ ● f2 Do f2
      │ ● f1 Do f1
      ● │ m4 Do m4
      ●─╯ m3 Do m3
      ●   m2 Do m2
    * you are here   ◆ new commit
    "
  `);
});

test('a revert keeps its target in view, among many labels', async () => {
  const history = new History().chain('m', 61);
  const others = branches(3000, () => 'm60');
  const graph = history.preview({ ...others, '*main': 'm60' }, { ...others, '*main': 'm61' }, ['m61'], ['m20']);
  expect(await draw(graph)).toMatchInlineSnapshot(`
    "
    Before
      ● m60 [*main (moves)] [b1] [b2] [+2998 more] Do m60
      ● m59 Do m59
      ┊ … 37 more commits
      ● m21 Do m21
      ● m20 Do m20
      ● m19 Do m19
    After
      ◆ m61 [*main (moved)] Do m61
      ● m60 [b1] [b2] [b3] [+2997 more] Do m60
      ● m59 Do m59
      ┊ … 37 more commits
      ● m21 Do m21
      ● m20 Do m20
      ● m19 Do m19
    * you are here   ◆ new commit
    "
  `);
});

test('the first commit', async () => {
  expect(await draw(new History().chain('m', 1).preview({}, { '*main': 'm1' }, ['m1']))).toMatchInlineSnapshot(`
    "
    Before
      (no commits)
    After
      ◆ m1 [*main (new)] Do m1
    * you are here   ◆ new commit
    "
  `);
});

test('subjects are cut before labels', async () => {
  const history = new History().chain('m', 1, undefined, { subject: '修正'.repeat(40) });
  const graph = graphOf(history, { '*feature/a-rather-long-name': 'm1', 'origin/feature/a-rather-long-name': 'm1' }, 5);
  expect(await draw(graph)).toMatchInlineSnapshot(`
    "
    ● m1 [*feature/a-rather-long-name] [origin/feature/a-rather-long-name]
         修正修正修正修正修正修正修正修正修正修正修正修正修正修正修正修正修正修正修…
    * you are here
    "
  `);
});

test.each([
  ['equal', () => 7],
  ['backwards', (n: number) => -n],
  ['wrong once', (n: number) => (n === 4998 ? -1 : n)],
])('the fork point is found when dates are %s', async (_, time) => {
  const history = new History().chain('m', 5000).chain('f', 2, 'm4996');
  for (const [n, commit] of [...history.commits.values()].entries()) commit.time = time(n);
  const { panels } = await history.preview({ '*main': 'm5000' }, { '*main': 'f2' });
  expect(panels[1].rows.map((row) => row.id)).toEqual([
    'f2',
    'f1',
    'm5000',
    'm4999',
    'm4998',
    'm4997',
    'm4996',
    'm4995',
  ]);
  expect(history.reads).toBeLessThan(40);
});

test('a move too far to walk says that its counts are lower bounds', async () => {
  const history = new History().chain('m', 5000);
  expect(await draw(history.preview({ '*main': 'm5000' }, { '*main': 'm1000' }))).toMatchInlineSnapshot(`
    "
    Before
      ● m5000 [*main (moves)] Do m5000
      ● m4999 Do m4999
      ┊ … 199+ more commits
    After
      ●   m1000 [*main (moved)] Do m1000
      ●   m999 Do m999
      ┊   … 99+ more commits
        × m5000 Do m5000
        × m4999 Do m4999
        ┊ … 199+ more abandoned commits
    * you are here   × abandoned commit
    "
  `);
  expect(history.reads).toBeLessThanOrEqual(MAX_READS);
});

test('deleting thousands of branches stays short', async () => {
  const history = new History().chain('m', 5000);
  const graph = await history.preview({ ...branches(4000, (n) => `m${n}`), '*main': 'm5000' }, { '*main': 'm5000' });
  expect(graph.note).toBe('Not drawn: 3992 more labels that change');
  expect(graph.panels[0].rows.length).toBeLessThan(20);
  expect(history.reads).toBeLessThanOrEqual(MAX_READS);
});

test('a history with merges', async () => {
  const history = new History().chain('m', 9).chain('a', 1, 'm8').add('x1', ['m9', 'a1']).chain('b', 2, 'x1');
  history.chain('t', 1, 'm9').add('x2', ['x1', 'b2']);
  expect(await draw(graphOf(history, { '*main': 'x2', topic: 't1' }, 9))).toMatchInlineSnapshot(`
    "
    ●─╮   x2 [*main] Do x2
    │ ●   b2 Do b2
    │ ●   b1 Do b1
    ●─┤   x1 Do x1
    │ ●   a1 Do a1
    │ │ ● t1 [topic] Do t1
    ●─│─╯ m9 Do m9
    ●─╯   m8 Do m8
    ●     m7 Do m7
    ┊     … earlier commits
    * you are here
    "
  `);
});

test('a history of thousands of branches leaves out what has no lane', async () => {
  const history = new History().chain('m', 3);
  for (let n = 1; n <= 2000; n++) history.add(`t${n}`, ['m2']);
  expect(await draw(graphOf(history, { ...branches(2000, (n) => `t${n}`), '*main': 'm3' }, 20))).toMatchInlineSnapshot(`
    "
    ●             m3 [*main] Do m3
    │ ●           t99 [b99] Do t99
    │ │ ●         t98 [b98] Do t98
    │ │ │ ●       t97 [b97] Do t97
    │ │ │ │ ●     t96 [b96] Do t96
    │ │ │ │ │ ●   t95 [b95] Do t95
    │ │ │ │ │ │ ● t94 [b94] Do t94
    ●─┴─┴─┴─┴─┴─╯ m2 Do m2
    ●             m1 Do m1
    Not drawn: 1994 more branch tips
    * you are here
    "
  `);
  expect(history.reads).toBeLessThanOrEqual(MAX_READS);
});
