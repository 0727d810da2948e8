import { describe, expect, test } from 'vitest';
import { checkRecipe } from '../support/check-recipe.js';
import { answerTo, refusalOf } from '../support/round-trip.js';
import { ask, World } from '../support/world.js';

describe('a paused git am', () => {
  const PAUSED = `git switch -qc mail; save a.txt First; save lines.txt 'From the patch'; git format-patch -q -2 -o ../mail
    git switch -q main; save lines.txt 'From main'; git am -3 ../mail/* || true`;

  test.each([
    [[ask('resolve_conflict', { side: 'main' })], 'From main'],
    [[ask('resolve_conflict', { side: 'mine' })], 'From main'],
    [[ask('resolve_conflict', { side: 'theirs' })], 'From the patch'],
    [
      [ask('resolve_conflict'), 'Where they conflict, take the version from the patch "From the patch"'],
      'From the patch',
    ],
  ])('%j gives the line "%s"', async (words, line) => {
    const world = World.create(PAUSED);
    await world.carryOut(words);
    expect(world.sh('tail -n +10 lines.txt')).toBe(line);
  });

  test('is aborted as git does: its earlier patches go, and other edits stay', () =>
    checkRecipe({ given: `${PAUSED}; echo mine >>README.md`, say: ask('abort_operation'), likeGit: 'git am --abort' }));

  test('is called by its name', async () => {
    const world = World.create(PAUSED);
    expect(await answerTo(world, ask('status'))).toMatch('git am');
    expect(await refusalOf(world, ask('continue_operation'))).toMatch('`git am --continue`');
  });
});

describe('a squash merge', () => {
  const CONTRIBUTED = `git switch -qc topic; colleague save a.txt 'Add a'; echo more >>a.txt
    colleague git commit -qam 'Grow a' -m 'Closes #7' -m 'Co-authored-by: Third <third@example.com>'; save b.txt 'Add b'; git switch -q main`;
  const message = (world: World) => world.sh('git log -1 --format=%B');

  test('keeps each message and credits each author', async () => {
    const world = World.create(CONTRIBUTED);
    await world.carryOut(ask('merge', { source: 'topic', strategy: 'squash' }));
    expect(message(world)).toMatch(/\* Add a\n\n\* Grow a\n\nCloses #7\n.*\* Add b\n/s);
    expect(world.sh("git log -1 --format='%(trailers:key=Co-authored-by,valueonly)'")).toBe(
      'Colleague <colleague@example.com>\nThird <third@example.com>',
    );
  });

  test('of one commit adds its author to the trailers that it has', async () => {
    const world = World.create(
      "git switch -qc topic; colleague save a.txt $'Add a\\n\\nReviewed-by: R <r@example.com>'; git switch -q main",
    );
    await world.carryOut(ask('merge', { source: 'topic', strategy: 'squash' }));
    expect(message(world)).toBe(
      'Add a\n\nReviewed-by: R <r@example.com>\nCo-authored-by: Colleague <colleague@example.com>',
    );
  });

  test('keeps a dictated message as it is, and says who goes unnamed', async () => {
    const world = World.create(CONTRIBUTED);
    const words = ask('merge', { source: 'topic', strategy: 'squash', message: 'All of it' });
    expect((await world.preview(words)).text).toMatch('does not credit Colleague');
    await world.carryOut(words);
    expect(message(world)).toBe('All of it');
  });
});
