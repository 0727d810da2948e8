import { describe, expect, test } from 'vitest';
import { checkRecipe } from '../support/check-recipe.js';
import { colleaguePushes } from '../support/remotes.js';
import { World } from '../support/world.js';

const pullMerge = (n: number) =>
  `${colleaguePushes(`theirs${n}.md`)}; save own${n}.js 'Add own ${n}'; git pull -q --no-rebase --no-edit`;
const MARK = 'git tag old origin/main';
const HISTORIES = {
  'one merge': `${pullMerge(1)}; ${MARK}`,
  'a commit on top': `${pullMerge(1)}; save top.js 'Add top'; ${MARK}`,
  'two pulls': `${pullMerge(1)}; ${pullMerge(2)}; ${MARK}`,
  'a pull, then a merged branch': `git switch -qc side; save side.js 'Add side'; git switch -q main; ${pullMerge(1)}; git merge -q --no-edit side; ${MARK}`,
};
const treeOnOrigin = (world: World) => world.sh('git -C ../origin.git ls-tree -r main');

describe.each(Object.entries(HISTORIES))('cancelling a push with %s keeps what the remote had', (_, given) => {
  test.each<[string, string[]]>([
    ['undo my last push', []],
    ['undo that', ['1']],
  ])('%s', async (words, answers) => {
    const world = World.create(given);
    await world.carryOut('push');
    const pushed = world.sh('git rev-parse main');
    const { plan } = await world.preview([words, ...answers]);
    const pasted = world.twin();
    await world.say({ type: 'approve', planId: plan.id });
    expect(treeOnOrigin(world)).toBe(world.sh('git ls-tree -r old'));
    world.sh(`git merge-base --is-ancestor ${pushed} origin/main`);
    pasted.sh(plan.commands.join('\n'));
    expect(pasted.likeness()).toEqual(world.likeness());
  });

  test('hosted', async () => {
    const world = World.create(given);
    await world.say('log', { hosted: true });
    world.sh('git push -q');
    const { plan } = await world.preview('undo the last push to main', { hosted: true });
    const pasted = world.twin();
    await world.say({ type: 'approve', planId: plan.id }, { hosted: true });
    expect(treeOnOrigin(world)).toBe(world.sh('git ls-tree -r old'));
    pasted.sh(plan.commands.join('\n'));
    expect(pasted.likeness().origin).toEqual(world.likeness().origin);
  });
});

test.each([[['undo my last push']], [['undo that', 'Pull, then revert what I pushed']]])(
  'work that was pushed since stays: %s',
  async (words) => {
    const world = World.create(HISTORIES['two pulls']);
    await world.carryOut('push');
    world.sh(colleaguePushes('later.md'));
    await world.carryOut(words);
    const result = words.length > 1 ? 'main' : 'origin/main';
    expect(world.sh(`git diff --name-status old ${result}`)).toBe('A\tlater.md');
  },
);

test('a range is reverted back to its start', () =>
  checkRecipe({
    given: HISTORIES['a commit on top'],
    say: 'git revert old..HEAD',
    likeGit: 'git revert --no-edit HEAD; git revert --no-edit -m 2 HEAD~2',
  }));

test('taking back "the last commit" of such a push keeps the remote\'s side', async () => {
  const world = World.create(`${HISTORIES['one merge']}; git push -q`);
  await world.carryOut('undo the last commit on the remote');
  expect(treeOnOrigin(world)).toBe(world.sh('git ls-tree -r old'));
});
