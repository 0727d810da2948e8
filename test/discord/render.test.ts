import fc from 'fast-check';
import { expect, test } from 'vitest';
import { markup } from '../../adapters/discord/markup.js';
import { renderCard } from '../../adapters/discord/render.js';
import { brokenLimits, controlsIn, flattened, wordsIn } from './limits.js';

const card = (parts) => ({ headline: 'Headline', blocks: [], actions: [], choices: [], ...parts });
const buttons = (labels, prefix = 'c') => labels.map((label, index) => ({ label, token: prefix + index }));

const MARKS = ['`', '```', '*', '_', '||', '~~', '\\', '\n', '\r', ' ', '# ', '-# ', '> ', '1. ', '😀', 'word'];
const LIVE = ['@everyone', '<@1>', '<t:1:R>', '[a](https://a.example)', 'discord.gg/a', ':smile:'];
const short = fc.oneof(fc.string({ unit: fc.constantFrom(...MARKS, ...LIVE) }), fc.string({ unit: 'binary' }));
const words = fc.oneof(
  { weight: 4, arbitrary: short },
  fc.tuple(short, fc.nat(300)).map(([part, times]) => part.repeat(times)),
);
const title = fc.option(words, { nil: undefined });
const rows = fc.array(words, { maxLength: 8 });
const block = fc.oneof(
  fc.record({ type: fc.constantFrom('text', 'warning'), text: words }),
  fc.record({ type: fc.constant('list'), title, items: rows }),
  fc.record({ type: fc.constant('code'), title, lines: rows, language: fc.constantFrom('shell', 'diff', undefined) }),
);
const picture = fc.record({
  type: fc.constant('picture'),
  png: fc.constant(Buffer.of(1)),
  alt: words,
  fallback: block,
});
const anyCard = fc.record({
  headline: words,
  blocks: fc.array(fc.oneof(block, picture), { maxLength: 14, size: 'max' }),
  actions: fc.array(words, { maxLength: 3 }).map((labels) => buttons(labels, 'a')),
  choices: fc
    .oneof(fc.array(words, { maxLength: 6 }), fc.array(short, { maxLength: 130, size: 'max' }))
    .map((labels) => buttons(labels)),
});

test('any card renders within the limits, with choices that can be told apart', () => {
  fc.assert(
    fc.property(anyCard, fc.constantFrom('all', 'text', 'none'), (any, uploads) => {
      const { body, files } = renderCard(any, uploads);
      expect(
        brokenLimits(
          body,
          files.map(({ name }) => name),
        ),
      ).toEqual([]);
      const labels = controlsIn(body)
        .slice(any.actions.length)
        .map(({ label }) => label);
      expect(new Set(labels).size).toBe(Math.min(any.choices.length, 100));
    }),
  );
});

test('no text leaves a mark unescaped, and no code closes its fence', () => {
  fc.assert(
    fc.property(short, (text) => {
      const unescaped = markup({ type: 'text', text }).replace(/\\[^\w\s]|\\_/g, '·');
      expect(unescaped).not.toMatch(/[\\*_~|`[\]<>]|:\/|:\w+:|@everyone|discord\.gg\/|^\s*(#|-|\d+\. )/m);
      expect(markup({ type: 'code', lines: [text] }).match(/`{3,}/g)).toEqual(['```', '```']);
    }),
    { numRuns: 1000 },
  );
});

test('a preview keeps its order, and ordinary words stay as they are', () => {
  const { body } = renderCard(
    card({
      blocks: [
        { type: 'text', text: 'I will move fix/log-in back to 1a2b3c4' },
        { type: 'picture', png: Buffer.of(1), alt: 'Graph', fallback: { type: 'code', lines: ['*'] } },
        { type: 'warning', text: 'This rewrites history.' },
        { type: 'code', title: 'In plain git:', lines: ['git reset HEAD~2'], language: 'shell' },
      ],
    }),
  );
  expect(body.components).toEqual([
    { type: 10, content: 'I will move fix/log-in back to 1a2b3c4' },
    { type: 12, items: [{ media: { url: 'attachment://graph-1.png' }, description: 'Graph' }] },
    { type: 10, content: '> ⚠️ This rewrites history.\n\n**In plain git:**\n```sh\ngit reset HEAD~2\n```' },
  ]);
});

test('long output is cut, keeps its warning, and is attached whole', () => {
  const lines = Array.from({ length: 900 }, (_, index) => `+line ${index}`);
  const long = card({
    blocks: [
      { type: 'code', lines },
      { type: 'warning', text: 'Careful' },
    ],
  });
  const { body, files } = renderCard(long);
  expect(wordsIn(body)).toMatch(/attached file\)\n```\n> ⚠️ Careful$/);
  expect(String(files[0].data)).toContain('+line 899');
  expect(wordsIn(renderCard(long, 'none').body)).toContain('Attach Files');
});

test('long labels show the end where they differ', () => {
  const choices = buttons(['one', 'two'].map((end) => `${'feature/'.repeat(40)}${end}`));
  const [, menu] = flattened(renderCard(card({ choices })).body.components.slice(1));
  expect(menu.options.map(({ description }) => description.slice(-4))).toEqual(['/one', '/two']);
});

test('choices past the last menu are listed by number', () => {
  const choices = buttons(Array.from({ length: 101 }, (_, index) => `branch-${index + 1}`));
  expect(wordsIn(renderCard(card({ choices })).body)).toContain('101\\. branch-101');
});
