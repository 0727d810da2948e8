import { describe, expect, test } from 'vitest';
import { checkNoChange, checkRecipe, type RecipeCase } from '../support/check-recipe.js';
import { CONFLICTING } from '../support/situations.js';
import { ask, REDO, UNDO, World } from '../support/world.js';

const LONGER = `${CONFLICTING}; save after.txt 'After the edit'`;
const IN_REBASE = `${LONGER}; git rebase -q main || true`;
const IN_MERGE = `${LONGER}; git merge -q main || true`;
const IN_PICKS = `${LONGER}; git switch -q main; git cherry-pick topic~ topic || true`;
const FIX = "printf 'fixed\\n' >lines.txt";

describe('an operation that plain git paused', () => {
  test.each<[string, RecipeCase]>([
    ['aborts a rebase', { given: `${IN_REBASE}; ${FIX}`, say: ask('abort_operation'), likeGit: 'git rebase --abort' }],
    [
      'aborts a merge, sparing other edits',
      {
        given: `echo mine >>README.md; ${IN_MERGE.replaceAll('-qam', '-q lines.txt -m')}`,
        say: ask('abort_operation', { operation: 'merge' }),
        likeGit: 'git merge --abort',
      },
    ],
    [
      'aborts cherry-picks',
      {
        given: IN_PICKS,
        say: ask('abort_operation', { operation: 'cherry_pick' }),
        likeGit: 'git cherry-pick --abort',
      },
    ],
    [
      'continues a rebase, staging what is resolved',
      { given: `${IN_REBASE}; ${FIX}`, say: ask('continue_operation'), likeGit: 'git add -u; git rebase --continue' },
    ],
    [
      'continues a merge',
      { given: `${IN_MERGE}; ${FIX}; git add -u`, say: ask('continue_operation'), likeGit: 'git merge --continue' },
    ],
    [
      'continues cherry-picks',
      {
        given: `${IN_PICKS}; ${FIX}`,
        say: ask('continue_operation'),
        likeGit: 'git add -u; git cherry-pick --continue',
      },
    ],
    [
      'takes a side by its branch',
      {
        given: IN_REBASE,
        say: [ask('resolve_conflict'), 'Where they conflict, take the version from topic'],
        likeGit: 'git checkout --theirs lines.txt; git add -u',
      },
    ],
    [
      'knows that mine is the branch being rebased',
      {
        given: IN_REBASE,
        say: ask('resolve_conflict', { side: 'mine' }),
        likeGit: 'git checkout --theirs lines.txt; git add -u',
      },
    ],
  ])('%s', async (_, recipe) => {
    await checkRecipe(recipe);
  });

  test.each([
    ['markers that are left', IN_MERGE, ask('continue_operation'), 'refusal', ['Still in conflict: lines.txt']],
    [
      'no side',
      IN_MERGE,
      ask('resolve_conflict'),
      'question',
      ['lines.txt', '<<<<<<<', 'version from topic', 'version from main'],
    ],
    [
      'another request',
      IN_REBASE,
      ask('undo_commits', { count: 1, commits: { mine: true } }),
      'refusal',
      ['rebase is in progress'],
    ],
    [
      'nothing in progress',
      '',
      ask('abort_operation', { operation: 'rebase' }),
      'refusal',
      ['No rebase is in progress'],
    ],
    [
      'a step that needs git',
      `${LONGER}; git rebase -q --exec true main || true; ${FIX}`,
      ask('continue_operation'),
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
  const START = [ask('revert', { commits: ['HEAD~1', 'HEAD~2'] }), '3'];

  test('continues, and undoes as one', async () => {
    const world = World.create(EDITS);
    const [start, byGit] = [world.snapshot(), world.twin()];
    await world.carryOut(START);
    expect(world.read('lines.txt')).toMatch('<<<<<<< main');
    world.sh(FIX);
    await world.carryOut(ask('continue_operation'));
    byGit.sh(`git revert --no-edit before before~ || true; ${FIX}; git add -u; git revert --continue`);
    expect(world.likeness()).toEqual(byGit.likeness());
    const end = world.snapshot();
    await world.carryOut(UNDO);
    expect(world.snapshot()).toEqual(start);
    await world.carryOut(REDO);
    expect(world.snapshot()).toEqual(end);
  });

  test.each([
    ['plain git', (world: World) => world.sh('git revert --abort')],
    ['an abort', (world: World) => world.carryOut(ask('abort_operation'))],
    ['an undo', (world: World) => world.carryOut(ask('undo_operation', { number: 1 }))],
  ])('is taken back by %s', async (_, takeBack) => {
    const world = World.create(EDITS);
    const start = world.snapshot();
    await world.carryOut(START);
    await takeBack(world);
    expect(world.snapshot()).toEqual(start);
  });
});
