import { describe, expect, test } from 'vitest';
import type { Intent } from '../../src/language/intent.js';
import { byRevision } from '../../src/specs/kinds.js';
import { translate } from '../../src/translation/translate.js';
import { checkRecipe } from '../support/check-recipe.js';
import { DIRTY, PUSHED_TOPIC, TOPIC, TWO_COMMITS } from '../support/situations.js';
import { World } from '../support/world.js';

const [A, B] = [byRevision('a'), byRevision('b')];
const PARTLY_PUSHED = `${PUSHED_TOPIC}; ${TWO_COMMITS}`;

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

describe('in English', () => {
  test.each([
    [['undo my commits'], PARTLY_PUSHED, 'git reset --soft HEAD~2'],
    [['undo my commits', 'make it one'], PARTLY_PUSHED, 'git reset --soft HEAD~'],
    [['My commits are usually fine. Undo the last commit'], TWO_COMMITS, 'git reset --soft HEAD~'],
    [['git reset --hard HEAD~1', 'keep the changes staged'], `${TWO_COMMITS}; ${DIRTY}`, 'git reset --soft HEAD~'],
    [['go back to the commit before the tracing'], TOPIC, 'git reset --soft HEAD~2'],
    [['revert the commit I just pushed'], PARTLY_PUSHED, 'git revert --no-edit HEAD~2'],
  ])('%j', (say, given, likeGit) => checkRecipe({ given, say, likeGit }));

  test('a split into a number of commits asks which files, and takes a name', async () => {
    const world = World.create('git switch -qc topic; touch a.js b.js; git add .; save c.js Several');
    await world.carryOut(['split the last commit into 2 commits', 'a.js']);
    expect(world.sh('git log --format=%s main..')).toBe('Several (a.js)\nSeveral');
  });
});

test('a typed amend with -a and an author adds the edits to the last commit alone', () =>
  checkRecipe({
    given: `${TOPIC}; echo edit >>README.md`,
    say: 'git commit --amend -a --no-edit --author "Dana <dana@example.com>"',
    likeGit: 'git commit -q --amend -a --no-edit --author "Dana <dana@example.com>"',
  }));
