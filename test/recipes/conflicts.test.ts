import { describe, expect, test } from 'vitest';
import { checkNoChange, checkRecipe, type RecipeCase } from '../support/check-recipe.js';
import { CONFLICTING } from '../support/situations.js';
import { World } from '../support/world.js';

const LONGER = `${CONFLICTING}; save after.txt 'After the edit'`;
const IN_REBASE = `${LONGER}; git rebase -q main || true`;
const IN_MERGE = `${LONGER}; git merge -q main || true`;
const IN_PICKS = `${LONGER}; git switch -q main; git cherry-pick topic~ topic || true`;
const FIX = "printf 'fixed\\n' >lines.txt";

describe('an operation that plain git paused', () => {
  test.each<[string, RecipeCase]>([
    ['aborts a rebase', { given: `${IN_REBASE}; ${FIX}`, say: 'abort', likeGit: 'git rebase --abort' }],
    [
      'aborts a merge, sparing other edits',
      {
        given: `echo mine >>README.md; ${IN_MERGE.replaceAll('-qam', '-q lines.txt -m')}`,
        say: 'undo that merge',
        likeGit: 'git merge --abort',
      },
    ],
    ['aborts cherry-picks', { given: IN_PICKS, say: 'abort the cherry-pick', likeGit: 'git cherry-pick --abort' }],
    [
      'continues a rebase, staging what is resolved',
      { given: `${IN_REBASE}; ${FIX}`, say: 'continue', likeGit: 'git add -u; git rebase --continue' },
    ],
    [
      'continues a merge',
      { given: `${IN_MERGE}; ${FIX}; git add -u`, say: 'continue', likeGit: 'git merge --continue' },
    ],
    [
      'continues cherry-picks',
      { given: `${IN_PICKS}; ${FIX}`, say: 'continue', likeGit: 'git add -u; git cherry-pick --continue' },
    ],
    [
      'takes a side by its branch',
      {
        given: IN_REBASE,
        say: ['resolve the conflict', 'Where they conflict, take the version from topic'],
        likeGit: 'git checkout --theirs lines.txt; git add -u',
      },
    ],
    [
      'knows that mine is the branch being rebased',
      { given: IN_REBASE, say: 'keep my version', likeGit: 'git checkout --theirs lines.txt; git add -u' },
    ],
  ])('%s', async (_, recipe) => {
    await checkRecipe(recipe);
  });

  test.each([
    ['markers that are left', IN_MERGE, 'continue', 'refusal', ['Still in conflict: lines.txt']],
    [
      'no side',
      IN_MERGE,
      'help me with this conflict',
      'question',
      ['lines.txt', '<<<<<<<', 'version from topic', 'version from main'],
    ],
    ['another request', IN_REBASE, 'undo my last commit', 'refusal', ['rebase is in progress']],
    ['nothing in progress', '', 'abort the rebase', 'refusal', ['No rebase is in progress']],
    [
      'a step that needs git',
      `${LONGER}; git rebase -q --exec true main || true; ${FIX}`,
      'continue',
      'refusal',
      ['"exec"', 'git rebase --continue'],
    ],
  ])('changes nothing for %s', async (_, given, say, kind, mentions) => {
    await checkNoChange({ given, say, kind, mentions });
  });
});

describe('a conflict resolved by hand', () => {
  const EDITS =
    "sed -i s/5/five/ lines.txt; git commit -qam 'Spell five'; save one.txt One; git branch before; sed -i s/five/cinq/ lines.txt; git commit -qam Translate";
  const START = ['git revert HEAD~1 HEAD~2', '3'];

  test('continues, and undoes as one', async () => {
    const world = World.create(EDITS);
    const [start, byGit] = [world.snapshot(), world.twin()];
    await world.carryOut(START);
    expect(world.read('lines.txt')).toMatch('<<<<<<< main');
    world.sh(FIX);
    await world.carryOut('continue');
    byGit.sh(`git revert --no-edit before before~ || true; ${FIX}; git add -u; git revert --continue`);
    expect(world.likeness()).toEqual(byGit.likeness());
    const end = world.snapshot();
    await world.carryOut('undo that');
    expect(world.snapshot()).toEqual(start);
    await world.carryOut('redo');
    expect(world.snapshot()).toEqual(end);
  });

  test.each([
    ['plain git', (world: World) => world.sh('git revert --abort')],
    ['an abort', (world: World) => world.carryOut('abort')],
    ['an undo', (world: World) => world.carryOut('undo operation 1')],
  ])('is taken back by %s', async (_, takeBack) => {
    const world = World.create(EDITS);
    const start = world.snapshot();
    await world.carryOut(START);
    await takeBack(world);
    expect(world.snapshot()).toEqual(start);
  });
});
