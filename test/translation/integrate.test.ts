import { describe, expect, test } from 'vitest';
import type { Intent } from '../../src/language/intent.js';
import { byRevision } from '../../src/specs/kinds.js';
import { translate } from '../../src/translation/translate.js';
import { checkNoChange, checkRecipe } from '../support/check-recipe.js';
import { TOPIC } from '../support/situations.js';
import { World } from '../support/world.js';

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

test('the commit that a story is about is reverted', () =>
  checkRecipe({
    given: "save popup.js 'Show a newsletter popup'; save later.js Later",
    say: 'Users hate the popup. Revert that commit.',
    likeGit: 'git revert --no-edit HEAD~',
  }));

test('a follow-up renames the branch that a move would make', () =>
  checkRecipe({
    given: TOPIC,
    say: ['move the last commit to spike', 'call it trial instead'],
    likeGit: 'git branch trial; git reset --keep HEAD~',
  }));

describe('a pull request', () => {
  const SITE = 'https://example.com/acme/shop';
  const given = "git branch release/1.2; save login.js 'Add login (#42)'; save later.js Later; git push -q";

  test.each([
    ['backport #42 to release/1.2', 'plan', /copy \w+ "Add login \(#42\)" onto release\/1.2/],
    ['list the commits in PR 42', 'answer', /Add login/],
    ['revert the last commit of PR 42', 'question', /Do you mean all of it/],
    [`show <${SITE}/pull/42/files|this one>`, 'refusal', /in another repository/],
    ['merge PR 42', 'refusal', /Merge it on GitHub.*Show #42/s],
    ['merge PR 42 into release/1.2', 'refusal', /Copy #42 onto release\/1.2/],
  ])('%s', (say, kind, mention) => checkNoChange({ given, say, kind, mentions: [mention] }));

  test('that a request cannot take leads to the nearest request that can', () =>
    checkRecipe({
      given,
      say: ['merge PR 42 into release/1.2', 'Copy #42 onto release/1.2'],
      likeGit: 'git switch release/1.2; git cherry-pick main~; git switch main',
    }));

  test("is not what a commit's link names", async () => {
    const world = World.create(given);
    await world.carryOut(`revert ${SITE}/commit/${world.sh('git rev-parse HEAD')}`);
    expect(world.sh('ls *.js')).toBe('login.js');
  });
});
