import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { typedText } from '../../adapters/slack/incoming.js';
import { render } from '../../adapters/slack/render.js';
import type { Card } from '../../src/team/chat.js';
import { cardOf } from './connect.js';
import { faultsIn, liveParts, nodesIn, wordsIn } from './limits.js';

const unit = fc.constantFrom('a', ' ', '\n', '\t', '&', '```', '<!here>', '<@U1>', '*', '😀', '\u202e', '\ud800', '"');
const repeated = (most: number) => fc.tuple(unit, fc.nat(most)).map(([piece, times]) => piece.repeat(times));
// Only code, headlines and alt text get very long, because wrapping prose for the attachment is slow.
const longWords = fc.oneof(fc.string({ unit }), repeated(4000));
const words = fc.oneof({ weight: 6, arbitrary: fc.string({ unit }) }, { weight: 1, arbitrary: repeated(40) });
const upTo = <Item>(item: fc.Arbitrary<Item>, maxLength: number) =>
  fc.oneof(fc.array(item, { maxLength: 4 }), fc.array(item, { maxLength, size: 'max' }));
const title = fc.option(words, { nil: undefined });
const prose = fc.record({ type: fc.constantFrom('text', 'warning'), text: words });
const code = fc.record({
  type: fc.constant('code'),
  title,
  lines: upTo(fc.oneof({ weight: 9, arbitrary: words }, longWords), 12),
});
const list = fc.record({ type: fc.constant('list'), title, items: upTo(words, 12) });
const picture = fc.record({
  type: fc.constant('picture'),
  png: fc.constant(Buffer.of()),
  alt: longWords,
  fallback: code,
});
const button = fc.record({ label: words, token: fc.uuid() });
const cards: fc.Arbitrary<Card> = fc.record({
  headline: longWords,
  blocks: upTo(fc.oneof(prose, code, list, picture), 70),
  actions: fc.array(button, { maxLength: 2 }),
  choices: upTo(button, 130),
});

const choicesOf = (labels: string[]) => labels.map((label, index) => ({ label, token: `t${index}` }));
const controlsIn = (blocks: unknown) => nodesIn(blocks).filter(({ value }) => value);

describe('a card', () => {
  test('always fits the limits, with nothing live and no two choices alike', () => {
    fc.assert(
      fc.property(cards, fc.boolean(), (card, isUploaded) => {
        const picture = card.blocks.find((block) => block.type === 'picture');
        const { message } = render(card, picture && isUploaded ? { picture, fileId: 'F1' } : undefined);
        expect(faultsIn(message)).toEqual([]);
        expect(liveParts(message)).toEqual([]);
        const choices = controlsIn(message.blocks).slice(card.actions.length);
        expect(new Set(choices.map(({ text }) => text.text)).size).toBe(Math.min(card.choices.length, 100));
        expect(nodesIn(message.blocks).some(({ type }) => type === 'image')).toBe(Boolean(picture && isUploaded));
      }),
      { numRuns: 200 },
    );
  });

  test('keeps commands exact, fences and all', () => {
    const lines = ["git commit -m '``` *a* <!channel> &amp;'", 'git push && echo >done'];
    const { message } = render(cardOf({ blocks: [{ type: 'code', lines }] }));
    expect(nodesIn(message.blocks).find(({ type }) => type === 'rich_text_preformatted').elements).toEqual([
      { type: 'text', text: lines.join('\n') },
    ]);
  });

  test('keeps every paragraph when there are more than 50', () => {
    const lines = Array.from({ length: 60 }, (_, index) => `Line ${index}`);
    const { message } = render(cardOf({ blocks: lines.map((text) => ({ type: 'text', text })) }));
    expect(faultsIn(message)).toEqual([]);
    expect(wordsIn(message.blocks)).toBe(lines.join('\n'));
  });

  test('lists in full the labels that differ only past the limit', () => {
    const labels = ['one', 'two'].map((end) => `${'feature/'.repeat(12)}${end}`);
    const { blocks } = render(cardOf({ choices: choicesOf(labels) })).message;
    expect(controlsIn(blocks).map(({ text }) => text.text.slice(0, 10))).toEqual(['1. feature', '2. feature']);
    expect(wordsIn(blocks)).toContain(`1. ${labels[0]}\n2. ${labels[1]}`);
  });

  test.each([
    [['main', 'topic'], 'button'],
    [[...'abcdef'], 'static_select'],
    [['a label that Slack would clip on a button', 'another'], 'static_select'],
    [['a long label, with nothing to choose between'], 'button'],
  ])('offers %j as a %s', (labels, type) => {
    const { blocks } = render(cardOf({ choices: choicesOf(labels) })).message;
    expect(nodesIn(blocks).find(({ action_id }) => action_id).type).toBe(type);
  });
});

test.each([
  ['<@UBOT>: undo that', 'undo that'],
  ['please <@UBOT|mulligan>\u00a0undo that', 'please undo that'],
  ['restore <http://setup.py|setup.py>', 'restore setup.py'],
  ['by <mailto:a@example.com|a@example.com>', 'by a@example.com'],
  ['see <https://example.com/?a=1&amp;b=2>', 'see https://example.com/?a=1&b=2'],
  ['reword to "a &lt;b&gt; &amp;lt; &lt;@UBOT&gt;"', 'reword to "a <b> &lt; <@UBOT>"'],
  ['<@U2> <@U2|dana> <#C1|dev> <!here> <!subteam^S1|@ops>', '@U2 @dana #dev @here @ops'],
])('%s was typed as %s', (sent, typed) => {
  expect(typedText(sent, 'UBOT')).toBe(typed);
});
