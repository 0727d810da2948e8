import { expect, test } from 'vitest';
import { byRevision } from '../../src/specs/kinds.js';
import type { Intent } from '../../src/translation/intent.js';
import { translate } from '../../src/translation/translate.js';

const [A, B] = [byRevision('a'), byRevision('b')];

test.each<[Intent, object, string?]>([
  [{ name: 'undo_commits', at: A, count: 1 }, { at: A }],
  [
    { name: 'undo_commits', changes: 'staged', newName: 'spare', force: true },
    { changes: 'branch', newName: 'spare', force: false },
  ],
  [{ name: 'undo_commits', count: 2, target: 'topic' }, { commits: { count: 2 }, target: 'topic' }, 'move_commits'],
  [
    { name: 'amend', author: 'Ann', all: true, mine: true },
    { author: 'Ann', commits: { all: true } },
  ],
  [{ name: 'amend', all: true }, { files: {} }],
  [
    { name: 'amend', all: true, except: ['x'], author: 'Ann' },
    { files: { except: ['x'] }, area: 'both', author: 'Ann' },
  ],
  [{ name: 'squash', at: A }, { commits: { range: { from: A, inclusive: false } } }],
  [{ name: 'squash', commits: [A], at: B }, { commits: { named: [A, B] } }],
  [{ name: 'squash', pullRequest: { number: 42 }, branch: 'main' }, { pullRequest: { number: 42 } }],
  [{ name: 'drop_commit', count: 1, changes: 'discard' }, { commits: { count: 1 } }],
  [{ name: 'drop_commit', changes: 'staged' }, { changes: 'staged', force: false }, 'undo_commits'],
  [
    { name: 'reorder_commits', commits: [A], count: 3, placement: 'oldest' },
    { commits: { named: [A] }, placement: 'before', at: { by: 'position', back: 2 } },
  ],
  [{ name: 'reorder_commits', placement: 'newest', at: A }, { placement: 'newest' }],
  [{ name: 'split_commit', count: 3 }, { parts: 3 }],
  [{ name: 'split_commit', all: true, count: 1 }, { files: {} }],
])('%j', (intent, args, name = intent.name) => {
  expect(translate(intent)).toEqual({ step: { name, args }, unclear: [] });
});

test('a limit that an amend cannot take is reported', () => {
  expect(translate({ name: 'amend', files: ['x'], lines: { from: 1, to: 2 } }).unclear).toEqual(['lines 1 to 2']);
});
