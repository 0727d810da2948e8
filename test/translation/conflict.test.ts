import { expect, test } from 'vitest';
import { translate } from '../../src/translation/translate.js';
import { checkNoChange, checkRecipe } from '../support/check-recipe.js';
import { CONFLICTING } from '../support/situations.js';
import { World } from '../support/world.js';

const IN_MERGE = `${CONFLICTING}; git merge -q main || true`;

test.each([
  ['rebase', { operation: 'rebase' }],
  ['commit', {}],
] as const)('continuing a %s', (operation, args) => {
  expect(translate({ name: 'continue_operation', operation }).step.args).toEqual(args);
});

test.each([
  ['undo that merge', 'git merge --abort'],
  ['keep my version', 'git checkout --ours lines.txt; git add -u'],
  ['resolve the conflict with the version from main', 'git checkout --theirs lines.txt; git add -u'],
  ['resolve the conflict with theirs', 'git checkout --theirs lines.txt; git add -u'],
])('during a merge: %s', (say, likeGit) => checkRecipe({ given: IN_MERGE, say, likeGit }));

test('asking for help shows the conflict', () =>
  checkNoChange({ given: IN_MERGE, say: 'help me with this conflict', kind: 'question', mentions: ['<<<<<<<'] }));

test('a side that is named answers each predicted conflict in turn', async () => {
  const world = World.create(`git switch -qc topic; save a.txt Topic; save b.txt Topic
    git switch -q main; save a.txt Main; save b.txt Main; git switch -q topic`);
  await world.say('rebase onto main');
  expect((await world.say('resolve the conflict with theirs')).text).toMatch('Which side do you mean?');
  await world.carryOut([
    'resolve the conflict with the version from main',
    'resolve the conflict with the version from topic',
  ]);
  expect(world.sh('cat a.txt b.txt')).toBe('Main\nTopic');
});
