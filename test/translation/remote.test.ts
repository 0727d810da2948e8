import { expect, test } from 'vitest';
import { byRevision } from '../../src/specs/kinds.js';
import type { Intent } from '../../src/translation/intent.js';
import { translate } from '../../src/translation/translate.js';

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
