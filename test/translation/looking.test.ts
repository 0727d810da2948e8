import { expect, test } from 'vitest';
import type { Intent } from '../../src/language/intent.js';
import { byRevision } from '../../src/specs/kinds.js';
import { translate } from '../../src/translation/translate.js';
import { checkNoChange } from '../support/check-recipe.js';
import { DIRTY, DIVERGED, TWO_COMMITS } from '../support/situations.js';
import { World } from '../support/world.js';

const [main, topic, tag] = [byRevision('main'), byRevision('topic'), byRevision('v1')];
const since = '2026-01-01T00:00:00Z';

test.each<[Intent, object]>([
  [
    { name: 'log', all: true, count: 3, mine: true },
    { allBranches: true, commits: { count: 3, mine: true } },
  ],
  [
    { name: 'log', where: 'remote', remote: 'fork', target: 'HEAD' },
    { incoming: true, remote: 'fork' },
  ],
  [
    { name: 'diff', commits: [main, topic] },
    { from: main, to: topic },
  ],
  [{ name: 'diff', commits: [main, topic, tag] }, { commits: { named: [main, topic, tag] } }],
  [
    { name: 'diff', range: { from: main, to: topic, inclusive: false } },
    { from: main, to: topic },
  ],
  [
    { name: 'diff', branch: 'topic', target: 'main' },
    { branch: 'topic', from: main, mergeBase: true },
  ],
  [{ name: 'diff', since }, { from: { by: 'time', at: since } }],
  [{ name: 'diff', count: 2 }, { commits: { count: 2 } }],
  [
    { name: 'diff', unpushed: true },
    { upstream: true, mergeBase: true },
  ],
  [
    { name: 'diff', commits: [main], where: 'remote' },
    { from: main, upstream: true },
  ],
  [{ name: 'diff', commits: [main], pullRequest: { number: 4 } }, { pullRequest: { number: 4 } }],
  [{ name: 'show_commit', at: tag }, { commits: { named: [tag] } }],
  [
    { name: 'blame', commits: [tag], lines: { from: 2, to: 5 } },
    { at: tag, firstLine: 2, lastLine: 5 },
  ],
  [
    { name: 'list_branches', all: true, commits: [tag] },
    { where: 'both', commit: tag },
  ],
  [{ name: 'list_branches', all: true, tags: true }, { tags: true }],
  [
    { name: 'bisect', bisect: { step: 'start', bad: main }, at: tag },
    { step: 'start', good: tag, bad: main },
  ],
  [
    { name: 'bisect', bisect: { step: 'good', good: tag } },
    { step: 'good', commit: tag },
  ],
])('%j', (intent, args) => {
  expect(translate(intent)).toEqual({ step: { name: intent.name, args }, unclear: [] });
});

const BEHIND = `${TWO_COMMITS}; git push -q; git reset -q --hard HEAD~`;

test.each<[string, string, (string | RegExp)[], string[]?]>([
  ['how many commits ahead are we of main?', DIVERGED, ['1 behind main']],
  ['is main up to date with topic?', DIVERGED, ['main is 1 commit ahead of and 3 behind topic']],
  ['how far behind topic is main', DIVERGED, ['main is 1 commit ahead of and 3 behind topic']],
  ["what have I got that the server doesn't?", TWO_COMMITS, ['Add one', 'Add two'], ['Add main']],
  ['which commits exist only on my machine?', TWO_COMMITS, ['Add one', 'Add two'], ['Add main']],
  ['what would I be pushing?', TWO_COMMITS, ['Add one', 'Add two'], ['Add main']],
  ["is there anything here that isn't on github yet", TWO_COMMITS, ['Add one', 'Add two'], ['Add main']],
  ['what commits am I missing?', BEHIND, ['Add two'], ['Add one']],
  ['is the tracing commit in main?', DIVERGED, ['1 branch holding', 'topic'], ['main']],
  [
    "what's the difference between my main and origin",
    `${TWO_COMMITS}; ${DIRTY}`,
    ['From origin/main to main'],
    ['README'],
  ],
])('%s', async (say, given, mentions, absent = []) => {
  const { reply } = await checkNoChange({ given, say, kind: 'answer', mentions });
  for (const words of absent) expect(reply.text).not.toMatch(words);
});

test('a verdict in words is about the commit being tried, not the one that the last button was for', async () => {
  const world = World.create('git tag v1; for n in 1 2 3 4; do save steps.txt "Step $n"; done');
  await world.say('git bisect start HEAD v1');
  expect((await world.say('Good')).text).toMatch(/Try \w+ "Step 3"/);
  expect((await world.say('it is broken')).text).toMatch(/first bad commit is \w+ "Step 3"/);
});

test('a bisect takes a bare name as its good commit, and plain words as a verdict', async () => {
  const world = World.create(`git tag v1; ${TWO_COMMITS}`);
  await world.say('start a bisect');
  expect((await world.say('v1')).text).toMatch(/Try \w+ "Add one"/);
  expect((await world.say('it works')).text).toMatch(/first bad commit is \w+ "Add two"/);
});
