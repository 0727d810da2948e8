import { expect, test } from 'vitest';
import { byRevision } from '../../src/specs/kinds.js';
import type { Intent } from '../../src/translation/intent.js';
import { translate } from '../../src/translation/translate.js';

const since = '2026-01-01T00:00:00Z';
const [ID, SEARCH] = [byRevision('a1b2c3d'), { by: 'search', words: 'login' } as const];

test.each<[Intent, object]>([
  [{ name: 'undo_operation', number: 3, operation: 'rebase', branch: 'topic', count: 1 }, { number: 3 }],
  [
    { name: 'undo_operation', operation: 'rebase', count: 2 },
    { operation: 'rebase', count: 2 },
  ],
  [
    { name: 'recover', lost: 'tag', branch: 'v1' },
    { lost: 'tag', tag: 'v1' },
  ],
  [{ name: 'recover', lost: 'commits', commits: [{ by: 'position', back: 0 }] }, { lost: 'commits' }],
  [{ name: 'recover', commits: [{ by: 'discussed' }, ID], since, until: since }, { commit: ID }],
  [
    { name: 'recover', commits: [SEARCH], since },
    { commit: SEARCH, since },
  ],
])('translates %j', (intent, args) => {
  expect(translate(intent)).toEqual({ step: { name: intent.name, args }, unclear: [] });
});
