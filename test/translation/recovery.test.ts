import { expect, test } from 'vitest';
import type { Intent } from '../../src/language/intent.js';
import { understand } from '../../src/language/understand.js';
import { byRevision } from '../../src/specs/kinds.js';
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

test.each([
  ['undo that', 'undo_operation', {}],
  ['undo operation 1', 'undo_operation', { number: 1 }],
  ['undo the last two operations', 'undo_operation', { count: 2 }],
  ['undo the hard reset I just did', 'undo_operation', { operation: 'reset' }],
  ['undo the revert I just did', 'undo_operation', { operation: 'revert' }],
  ['undo the merge on topic', 'undo_operation', { operation: 'merge', branch: 'topic' }],
  ['redo', 'redo', {}],
  ['I accidentally deleted my topic branch', 'recover', { lost: 'branch', branch: 'topic' }],
  ['I deleted a branch by accident', 'recover', { lost: 'branch' }],
  ['restore a deleted tag', 'recover', { lost: 'tag' }],
  ['get back a stash that I deleted', 'recover', { lost: 'stash' }],
  ['my commits disappeared', 'recover', { lost: 'commits' }],
  ["bring back commit a1b2c3d, it's not on any branch now", 'recover', { lost: 'commits', commit: ID }],
  ['can I recover staged files after a hard reset', 'recover', { lost: 'changes' }],
  ['get back the changes I discarded', 'recover', { lost: 'changes' }],
  ['forget the pins', 'forget', {}],
  ['forget operation 1', 'forget', { number: 1 }],
])('reads "%s"', (sentence, name, args) => {
  const heard = understand(sentence, { branches: ['main', 'topic'] });
  expect(heard.kind === 'request' && translate(heard.steps[0]).step).toEqual({ name, args });
});
