import { expect, test } from 'vitest';
import type { Trial } from '../../src/bot/trial.js';
import { isSettled, surest } from '../../src/bot/weighing.js';

const trial = (
  summary: string,
  probability: number,
  kind: Trial['kind'],
  { effect = summary, words = ['a.js'], limit = '' } = {},
): Trial => ({
  summary,
  kind,
  effect,
  reading: {
    probability,
    steps: [{ name: 'status', args: {} }],
    unclear: [],
    glosses: words.map((each) => ({ words: each, meaning: 'a file', limits: each === limit || undefined })),
  },
});

test.each([
  ['close rivals are asked about', [trial('a', 0.5, 'plan'), trial('b', 0.45, 'plan')], undefined],
  ['readings with the same effect add up', [trial('a', 0.5, 'plan'), trial('b', 0.45, 'plan', { effect: 'a' })], 'a'],
  ['one that cannot be loses', [trial('a', 0.55, 'impossible'), trial('b', 0.43, 'plan')], 'b'],
  [
    'but not to one that only leaves its limit out',
    [trial('a', 0.55, 'impossible'), trial('b', 0.43, 'plan', { words: [] })],
    undefined,
  ],
  [
    'a second name that fits nothing may be the first again',
    [trial('a', 0.7, 'impossible', { words: ['settings', 'a.js'] }), trial('b', 0.28, 'plan')],
    'b',
  ],
  [
    'a second limit may not',
    [trial('a', 0.7, 'impossible', { words: ['settings', 'a.js'], limit: 'settings' }), trial('b', 0.28, 'plan')],
    'a',
  ],
  ['an answer needs little', [trial('a', 0.6, 'answer'), trial('b', 0.4, 'plan')], 'a'],
  ['a loss needs more', [trial('a', 0.6, 'loss'), trial('b', 0.4, 'plan')], undefined],
  [
    'a sure reading that cannot be is refused, not replaced',
    [trial('a', 0.94, 'impossible'), trial('b', 0.03, 'loss')],
    'a',
  ],
])('%s', (_, trials, winner) => {
  expect(surest(trials)?.summary).toBe(winner);
});

test.each([
  [trial('a', 0.62, 'plan'), true],
  [trial('a', 0.62, 'loss'), false],
  [trial('a', 0.9, 'impossible'), false],
])('further readings are tried only while they could change the outcome: %#', (first, settled) => {
  expect(isSettled([first])).toBe(settled);
});
