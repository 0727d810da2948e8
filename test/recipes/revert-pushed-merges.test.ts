import { describe, expect, test } from 'vitest';
import { checkNoChange, checkRecipe } from '../support/check-recipe.js';
import { colleaguePushes } from '../support/remotes.js';
import { ask, type Said, UNDO, World } from '../support/world.js';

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
  test.each<[string, Said[]]>([
    ['undoing the push', [ask('undo_push')]],
    ['undoing the last operation', [UNDO, '1']],
  ])('%s', async (_, words) => {
    const world = World.create(given);
    await world.carryOut(ask('push'));
    const pushed = world.sh('git rev-parse main');
    const { plan } = await world.preview(words);
    const pasted = world.twin();
    await world.say({ type: 'approve', planId: plan.id });
    expect(treeOnOrigin(world)).toBe(world.sh('git ls-tree -r old'));
    world.sh(`git merge-base --is-ancestor ${pushed} origin/main`);
    pasted.sh(plan.commands.join('\n'));
    expect(pasted.likeness()).toEqual(world.likeness());
  });

  test('hosted', async () => {
    const world = World.create(given);
    await world.say(ask('log'), { hosted: true });
    world.sh('git push -q');
    const { plan } = await world.preview(ask('undo_push', { branch: 'main' }), { hosted: true });
    const pasted = world.twin();
    await world.say({ type: 'approve', planId: plan.id }, { hosted: true });
    expect(treeOnOrigin(world)).toBe(world.sh('git ls-tree -r old'));
    pasted.sh(plan.commands.join('\n'));
    expect(pasted.likeness().origin).toEqual(world.likeness().origin);
  });
});

test.each<[string, Said[]]>([
  ['undoing the push', [ask('undo_push')]],
  ['undoing the last operation', [UNDO, 'Pull, then revert what I pushed']],
])('work that was pushed since stays: %s', async (_, words) => {
  const world = World.create(HISTORIES['two pulls']);
  await world.carryOut(ask('push'));
  world.sh(colleaguePushes('later.md'));
  await world.carryOut(words);
  const result = words.length > 1 ? 'main' : 'origin/main';
  expect(world.sh(`git diff --name-status old ${result}`)).toBe('A\tlater.md');
});

test('a range is reverted back to its start', () =>
  checkRecipe({
    given: HISTORIES['a commit on top'],
    say: ask('revert', { commits: { range: { from: 'old', to: 'HEAD' } } }),
    likeGit: 'git revert --no-edit HEAD; git revert --no-edit -m 2 HEAD~2',
  }));

test('part of such a range is refused', () =>
  checkNoChange({
    given: HISTORIES['a commit on top'],
    say: ask('revert', { commits: { range: { from: 'old' }, except: ['HEAD'] } }),
    kind: 'refusal',
    mentions: ['only revert all of it'],
  }));

test('taking back "the last commit" of such a push keeps the remote\'s side', async () => {
  const world = World.create(`${HISTORIES['one merge']}; git push -q`);
  await world.carryOut(ask('undo_push', { count: 1 }));
  expect(treeOnOrigin(world)).toBe(world.sh('git ls-tree -r old'));
});
