import { expect, test } from 'vitest';
import type { Intent } from '../../src/language/intent.js';
import { byRevision } from '../../src/specs/kinds.js';
import { translate } from '../../src/translation/translate.js';
import { request } from '../language/context.js';

const at = byRevision('HEAD~2');

test.each<[Intent, object]>([
  [{ name: 'fetch', all: true }, { all: true }],
  [{ name: 'fetch', all: true, remote: 'origin' }, { remote: 'origin' }],
  [{ name: 'pull', target: 'main' }, { branch: 'main' }],
  [{ name: 'undo_push', mine: true }, {}],
  [{ name: 'undo_push', count: 2, mine: true }, { commits: { count: 2, mine: true } }],
  [{ name: 'undo_push', count: 2, at }, { at }],
  [{ name: 'set_upstream', unset: true, target: 'origin/main', remote: 'origin' }, { unset: true }],
  [{ name: 'reset_to_remote', changes: 'branch' }, { keepCommits: true }],
  [{ name: 'reset_to_remote', changes: 'branch', newName: 'mine' }, { newName: 'mine' }],
  [{ name: 'open_pr', source: 'topic' }, { branch: 'topic' }],
])('%j', (intent, args) => {
  expect(translate(intent)).toEqual({ step: { name: intent.name, args }, unclear: [] });
});

test.each([
  ['unset the upstream', { unset: true }],
  ['stop tracking origin/main', { unset: true }],
  ['remove the upstream of main', { branch: 'main', unset: true }],
  ['stop tracking origin/theirs-only and track origin/main instead', { target: 'origin/main' }],
])('%s', (words, args) => {
  expect(request(words).steps.map((intent) => translate(intent).step)).toEqual([{ name: 'set_upstream', args }]);
});
