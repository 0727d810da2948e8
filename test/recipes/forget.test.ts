import { expect, test } from 'vitest';
import { ask, World } from '../support/world.js';

test('forgetting lets go of a saved secret, once approved', async () => {
  const world = World.create('echo hunter2 >>README.md');
  const secret = world.sh('git hash-object README.md');
  const isKept = () => world.sh(`git gc -q --prune=now; git cat-file -e ${secret} && echo kept || true`) === 'kept';
  await world.carryOut(ask('discard_changes'));
  expect((await world.preview(ask('forget'))).text).toMatch('cannot be undone');
  expect(isKept()).toBe(true);
  await world.say('yes');
  expect(isKept()).toBe(false);
  expect((await world.say(ask('undo_operation', { number: 1 }))).text).toMatch('no operation 1');
});
