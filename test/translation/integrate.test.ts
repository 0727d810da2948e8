import { expect, test } from 'vitest';
import { byRevision } from '../../src/specs/kinds.js';
import type { Intent } from '../../src/translation/intent.js';
import { translate } from '../../src/translation/translate.js';

const V1 = byRevision('v1');
const pullRequest = { number: 42 };

test.each<[Intent, object]>([
  [
    { name: 'move_commits', source: 'topic', target: 'main', newName: 'spike' },
    { branch: 'topic', newName: 'spike' },
  ],
  [{ name: 'revert', at: V1 }, { commits: { range: { from: V1, inclusive: false } } }],
  [{ name: 'revert', pullRequest, all: true, mine: true }, { pullRequest }],
  [
    { name: 'revert', pullRequest, count: 1 },
    { pullRequest, commits: { count: 1 } },
  ],
  [
    { name: 'cherry_pick', branch: 'topic', target: 'main' },
    { source: 'topic', target: 'main' },
  ],
  [
    { name: 'cherry_pick', branch: 'release' },
    { source: 'release', target: 'release' },
  ],
  [
    { name: 'cherry_pick', branch: 'release', pullRequest },
    { target: 'release', pullRequest },
  ],
  [
    { name: 'merge', branch: 'topic', target: 'main' },
    { source: 'topic', target: 'main' },
  ],
  [
    { name: 'merge', source: 'topic', branch: 'main', strategy: 'rebase' },
    { source: 'topic', target: 'main', strategy: 'merge' },
  ],
  [{ name: 'rebase', target: 'main', all: true, mine: true }, { target: 'main' }],
  [
    { name: 'rebase', target: 'main', count: 2 },
    { target: 'main', commits: { count: 2 } },
  ],
  [{ name: 'rebase', branch: 'main', pullRequest }, { pullRequest }],
])('%j', (intent, args) => {
  expect(translate(intent)).toEqual({ step: { name: intent.name, args }, unclear: [] });
});
