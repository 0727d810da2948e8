import { expect, test } from 'vitest';
import { byRevision } from '../../src/specs/kinds.js';
import type { Intent } from '../../src/translation/intent.js';
import { translate } from '../../src/translation/translate.js';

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
