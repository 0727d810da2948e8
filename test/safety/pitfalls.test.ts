import { expect, test } from 'vitest';
import { CONFLICTING, DIRTY, PUSHED_TOPIC, TOPIC } from '../support/situations.js';
import { World } from '../support/world.js';

// Ways in which undo tools are known to lose work, beyond those that the other files of this folder try.

test('a hosted clone keeps a reflog', async () => {
  const world = World.create(PUSHED_TOPIC);
  await world.carryOut('undo the last commit on topic', { hosted: true });
  expect(world.sh('git -C ../state/repositories/*/clone.git reflog -1 --format=%gs topic')).toMatch(/^mulligan: take/);
});

test('a branch made during a pause for conflicts survives the undo', async () => {
  const world = World.create(CONFLICTING);
  const { refs } = world.snapshot();
  await world.carryOut(['rebase onto main', '3']);
  world.sh('git branch meanwhile; echo fixed >lines.txt');
  await world.carryOut('continue');
  await world.carryOut('undo that');
  expect(world.snapshot().refs).toEqual({ ...refs, 'refs/heads/meanwhile': refs['refs/heads/main'] });
});

test('the undo of a pushed deletion is a push', async () => {
  const world = World.create(`${PUSHED_TOPIC}; git switch -q main`);
  const { origin } = world.snapshot();
  await world.carryOut('delete the branch topic from origin');
  expect(world.snapshot().origin).not.toHaveProperty(['refs/heads/topic']);
  await world.carryOut('undo that');
  expect(world.snapshot().origin).toEqual(origin);
});

test('all of a stack of branches goes back', async () => {
  const world = World.create(
    `${TOPIC}; for n in 1 2 3 4 5 6 7; do git switch -qc stack-$n; save $n.txt "Step $n"; done; git switch -q topic`,
  );
  const start = world.snapshot();
  const { plan } = await world.carryOut(['drop the tracing commit', '1']);
  expect(plan?.refs).toHaveLength(8);
  await world.carryOut('undo that');
  expect(world.snapshot()).toEqual(start);
});

test("stashing a clean tree saves nothing, and never touches the user's own stash", async () => {
  const world = World.create('echo old >>README.md; git stash -q');
  const start = world.snapshot();
  expect((await world.say('stash my changes')).kind).not.toBe('plan');
  await world.carryOut('revert the last commit');
  await world.carryOut('undo that');
  expect(world.snapshot()).toEqual(start);
});

test('a dropped stash comes back in its place', async () => {
  const world = World.create('for n in 1 2 3; do echo $n >>README.md; git stash -q -m "Try $n"; done');
  const start = world.snapshot();
  await world.carryOut('drop the second stash');
  expect(world.snapshot().stashes).not.toMatch('Try 2');
  await world.carryOut('undo that');
  expect(world.snapshot()).toEqual(start);
});

test('undoing a new branch and "track this file" leaves the index and the file as they were', async () => {
  const world = World.create(DIRTY);
  const start = world.snapshot();
  await world.carryOut('create a branch called spare and switch to it');
  expect(world.snapshot().index).toBe(start.index);
  await world.carryOut('stage loose.txt');
  await world.carryOut('undo the last 2 operations');
  expect(world.snapshot()).toEqual(start);
});
