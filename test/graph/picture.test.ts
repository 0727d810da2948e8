import { Resvg } from '@resvg/resvg-js';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { historyGraph } from '../../src/graph/history.js';
import { type CommitItem, type Graph, type Label, layOut } from '../../src/graph/layout.js';
import { describeGraph } from '../../src/graph/picture/alt.js';
import { fontFile } from '../../src/graph/picture/fonts.js';
import { fit, widthOf } from '../../src/graph/picture/lettering.js';
import { drawPicture } from '../../src/graph/picture/picture.js';
import { drawSvg } from '../../src/graph/picture/svg.js';
import { TYPES } from '../../src/graph/picture/theme.js';
import { History, labels } from './histories.js';

const FONT = { loadSystemFonts: false, fontFiles: [fontFile('normal'), fontFile('bold')] };

const label = (name: string, more: Partial<Label> = {}): Label => ({
  name,
  kind: 'branch',
  current: false,
  change: null,
  ...more,
});

function commit(id: string, more: Partial<CommitItem> = {}, parents: string[] = []) {
  const item: CommitItem = {
    type: 'commit',
    id,
    subject: id,
    authorName: 'Dana',
    mark: 'plain',
    labels: [],
    moreLabels: 0,
    ...more,
  };
  return { key: id, parents, item };
}

const graphOf = (...nodes: ReturnType<typeof commit>[]): Graph => ({ panels: [layOut(null, nodes)], note: null });
const svgOf = (graph: Graph) => drawSvg(graph).svg;
const all = (svg: string, pattern: RegExp) => [...svg.matchAll(pattern)].map((match) => match[1]);
const texts = (svg: string) => all(svg, /<text [^>]*>([^<]*)</g);
const shapes = (svg: string) => all(svg, /class="node (\w+)"/g);
const panelsOf = (graph: Graph) =>
  svgOf(graph)
    .split(/<g class="(?:panel|legend)">/)
    .slice(1, -1);
const legendOf = (graph: Graph) => texts(svgOf(graph).split('class="legend"')[1]);

function sizeOf(png: Buffer) {
  expect(png.toString('latin1', 0, 8)).toBe('\x89PNG\r\n\x1a\n');
  expect(png.toString('latin1', png.length - 8, png.length - 4)).toBe('IEND');
  return { width: png.readUInt32BE(16), height: png.readUInt32BE(20) };
}

/** Where resvg really puts the ink of each line of text. */
function inkBoxes(svg: string) {
  const root = svg.slice(0, svg.indexOf('>') + 1);
  return all(svg, /(<text .*?<\/text>)/g).flatMap((text) => {
    const box = new Resvg(`${root}${text}</svg>`, { font: FONT }).getBBox();
    return box ? { text, left: box.x, right: box.x + box.width, top: box.y, bottom: box.y + box.height } : [];
  });
}

const forked = () => new History().add('base', []).add('m', ['base']).chain('f', 2, 'base');
const rebase = () =>
  forked().chain('g', 2, 'm').preview({ '*login': 'f2', main: 'm' }, { '*login': 'g2', main: 'm' }, ['g1', 'g2']);
const merge = () =>
  forked().add('join', ['m', 'f2']).preview({ '*main': 'm', login: 'f2' }, { '*main': 'join', done: 'join' }, ['join']);
const reset = () => new History().chain('c', 40).preview({ '*main': 'c40' }, { '*main': 'c2' });

describe('the SVG', () => {
  it('puts Before above After, and tells new and abandoned commits apart by shape', async () => {
    const [before, after] = panelsOf(await rebase());
    expect([texts(before)[0], texts(after)[0]]).toEqual(['Before', 'After']);
    const heights = (panel: string) => all(panel, /translate\(\S+ (\S+)\)/g).map(Number);
    expect(Math.max(...heights(before))).toBeLessThan(Math.min(...heights(after)));
    expect(shapes(before)).toEqual(['plain', 'plain', 'plain', 'plain']);
    expect(shapes(after)).toEqual(['new', 'new', 'plain', 'abandoned', 'abandoned', 'plain']);
    expect(after.match(/stroke-dasharray/g)).toHaveLength(2);
  });

  it('joins each commit to exactly its parents', async () => {
    const graph = await merge();
    const after = panelsOf(graph)[1];
    const ids = graph.panels[1].rows.map((row) => row.type === 'commit' && row.id);
    const idAt = new Map(all(after, /translate\((.*?)\)/g).map((place, index) => [place, ids[index]]));
    const edges = all(after, /class="edge" d="(.*?)"/g).map((path) => {
      const places = [];
      let [x, y] = ['', ''];
      for (const [, command, numbers] of path.matchAll(/([A-Z])([^A-Z]+)/g)) {
        if (command === 'H') x = numbers;
        else if (command === 'V') y = numbers;
        else [x, y] = numbers.split(' ').slice(-2);
        places.push(`${x} ${y}`);
      }
      return `${idAt.get(places[0])}>${idAt.get(`${x} ${y}`)}`;
    });
    expect(edges.sort()).toEqual(['f1>base', 'f2>f1', 'join>f2', 'join>m', 'm>base']);
  });

  it('says in words what happens to each label', async () => {
    const [before, after] = panelsOf(await merge()).map((panel) => texts(panel).join('|'));
    expect(before).toContain('▶|main|moves');
    expect(before).toContain('login|to delete');
    expect(after).toContain('▶|main|moved here|done|new');
  });

  it('draws a fold with its count', async () => {
    const after = panelsOf(await reset())[1];
    expect(shapes(after)).toContain('fold');
    expect(texts(after)).toContain('… 35 more abandoned commits');
  });

  it('explains only the marks that it uses', async () => {
    expect(legendOf(graphOf(commit('a')))).toEqual([]);
    expect(legendOf(await rebase())).toEqual(['▶', 'you are here', 'new commit', 'abandoned']);
    const tagged = graphOf(commit('a', { labels: [label('v1', { kind: 'tag' }), label('o/a', { kind: 'remote' })] }));
    expect(legendOf({ ...tagged, note: 'Not drawn: 2' })).toEqual(['Not drawn: 2', '☁', 'remote', '⚑', 'tag']);
  });

  it('keeps markup in subjects and names as text', () => {
    const markup = `</text><a b="&amp;'">`;
    const svg = svgOf(graphOf(commit('a', { subject: markup, labels: [label(markup)] })));
    const read = texts(svg).map((text) => text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)));
    expect(read).toEqual([markup, 'a', markup]);
    expect(svg).not.toContain('<a ');
  });

  it('says so when it cannot draw a character', () => {
    expect(legendOf(graphOf(commit('a', { subject: '修复' })))).toEqual(['⬚', 'characters that cannot be drawn here']);
  });

  it.each([
    ['wide letters', 'W'],
    ['narrow letters', 'il'],
    ['kerned pairs', 'AVTo-J'],
    ['Cyrillic', 'ЩЖю '],
    ['joined Arabic', 'ه'],
    ['accents', 'a\u0308\u0301\u0302\u0303'],
  ])('lets no text overflow or overlap across eight lanes: %s', (_, letters) => {
    const long = letters.repeat(80);
    const crowd = [
      label(long, { current: true, change: 'moved' }),
      label(long),
      label('a'),
      label('b', { change: 'new' }),
    ];
    const tips = [...'1234567'].map((id) => commit(id, {}, ['root']));
    const graph = graphOf(
      ...tips,
      commit('0123456789', { subject: long, labels: crowd, moreLabels: 9 }, ['root']),
      commit('root'),
    );
    expect(graph.panels[0].lanes).toBe(8);
    const boxes = inkBoxes(svgOf(graph));
    expect(boxes.length).toBeGreaterThan(25);
    expect(boxes.filter((box) => box.right > 686)).toEqual([]);
    const touches = (a: (typeof boxes)[0]) =>
      boxes.some((b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom);
    expect(boxes.filter(touches)).toEqual([]);
  });
});

describe('lettering', () => {
  it.each([
    ['Việt, Ελλάδα, ошибка', 'Việt, Ελλάδα, ошибка'],
    ['Fix 登录页面 now', 'Fix ⬚ now'],
    ['👨‍👩‍👧 family', '⬚ family'],
    ['a\x00b\ud800\uffff\u202e', 'a�b�⬚�'],
    [' a\t\u200bb ', 'a b'],
  ])('draws %j as %j', (given, drawn) => {
    expect(fit(given, 600, TYPES.subject)).toBe(drawn);
  });

  it('cuts by width, not by count, and can keep the end of a name', () => {
    expect(fit('i'.repeat(30), 300, TYPES.subject)).toBe('i'.repeat(30));
    expect(fit('W'.repeat(30), 300, TYPES.subject)).toBe(`${'W'.repeat(11)}…`);
    expect(fit('feature/a-very-long-branch-name-part-2', 300, TYPES.label, 0.4)).toMatch(/^feature.*….*part-2$/);
  });

  it('measures a line as resvg draws it', () => {
    const subject = 'AVAVAV To Yo, WAVE';
    const [{ left, right }] = inkBoxes(svgOf(graphOf(commit('a', { subject }))));
    expect(Math.abs(widthOf(subject, TYPES.subject) - (right - left))).toBeLessThan(3);
  });
});

describe('alt text', () => {
  it('describes what moves', async () => {
    expect(describeGraph(await merge())).toBe(
      'Commit graph, before and after. 1 commit is new. main moves from m "Do m" to join "Do join". ' +
        'done is created at join "Do join". login is deleted from f2 "Do f2".',
    );
  });

  it('counts the abandoned commits inside folds', async () => {
    expect(describeGraph(await reset())).toContain(' 38 commits are abandoned.');
  });

  it('describes a switch', async () => {
    const graph = await forked().preview({ '*main': 'm', login: 'f2' }, { main: 'm', '*login': 'f2' });
    expect(describeGraph(graph)).toBe('Commit graph, before and after. login is checked out afterwards.');
  });

  it('stops at a whole sentence, under 1,000 characters', () => {
    const tips = [...'abcdefghijkl'].map((id) => commit(id, { labels: [label('😀'.repeat(300))] }));
    const alt = describeGraph(graphOf(...tips));
    expect(alt).toMatch(/^Commit graph of 12 commits.*"\. The picture shows more\.$/);
    expect(alt.length).toBeLessThan(1000);
  });
});

describe('the PNG', () => {
  it('is opaque, so that no chat theme shows through', async () => {
    const { pixels } = new Resvg(svgOf(await rebase()), { font: FONT }).render();
    expect(pixels.findIndex((value, index) => index % 4 === 3 && value !== 255)).toBe(-1);
  });

  it('has the words in it, in both weights', async () => {
    const pictures = await Promise.all(
      [
        ['1', '1'],
        ['2', '1'],
        ['1', '2'],
      ].map(([subject, name]) => drawPicture(graphOf(commit('a', { subject, labels: [label(name)] })))),
    );
    expect(new Set(pictures.map(({ png }) => png.toString('base64'))).size).toBe(3);
  });

  it('holds 200 rows at a bounded size', async () => {
    const { readCommit } = new History().chain('c', 300);
    const graph = await historyGraph({ readCommit, labels: labels({ '*main': 'c300' }), tips: ['c300'], limit: 200 });
    expect(shapes(svgOf(graph))).toEqual([...Array(200).fill('plain'), 'fold']);
    expect(sizeOf((await drawPicture(graph)).png).height).toBe(8192);
  });

  it('counts the rows that do not fit', () => {
    const svg = svgOf(graphOf(...Array.from({ length: 1000 }, (_, n) => commit(`c${n}`, {}, [`c${n + 1}`]))));
    expect(texts(svg).at(-1)).toBe(`… ${1000 - shapes(svg).length} more rows not drawn`);
  });

  it('is drawn for a graph with nothing in it', async () => {
    expect(texts(svgOf(graphOf()))).toEqual(['No commits']);
    expect(sizeOf((await drawPicture({ panels: [], note: null })).png).width).toBe(720);
  });

  it('is valid whatever the strings', async () => {
    const codeUnit = fc.nat(0xffff).map((code) => String.fromCharCode(code));
    const awkward = fc.constantFrom(...'<>&"\'\0\x1b\n\u0301\u200d\u202e\ufffe\uffffاש😀', '\ud800', ']]>');
    const words = fc.oneof(
      fc.string({ unit: 'binary' }),
      fc.string({ unit: 'grapheme' }),
      fc.string({ unit: fc.oneof(codeUnit, awkward), maxLength: 500, size: 'max' }),
    );
    await fc.assert(
      fc.asyncProperty(words, words, words, words, words, async (id, subject, name, title, note) => {
        const panel = layOut(title, [commit(id, { subject, labels: [label(name, { change: 'new' })] })]);
        const { png, alt } = await drawPicture({ panels: [panel, panel], note });
        expect(sizeOf(png).width).toBe(720);
        expect(alt).toMatch(/^[^\p{Cc}\p{Cs}]+$/u);
        expect(alt.length).toBeLessThan(1000);
      }),
      { seed: 20, numRuns: 100 },
    );
  }, 60_000);
});
