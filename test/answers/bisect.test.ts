import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/package-root.js';
import { ask, World } from '../support/world.js';

const HISTORY =
  'git tag v1; for n in 1 2 3 4 5 6 7; do if [ $n = 3 ]; then save bug.txt \'Step 3\'; else save steps.txt "Step $n"; fi; done; git push -q --tags origin main';

test.each([false, true])('finds the commit by choices, across restarts (hosted: %s)', async (hosted) => {
  const world = World.create(HISTORY);
  const start = world.snapshot();
  expect((await world.say(ask('bisect', { step: 'start' }), { hosted })).text).toMatch('When did it last work?');
  let reply = await world.say('v1', { hosted });
  expect(reply.text).toMatch('7 commits could be the cause: about 3 steps left');
  for (let steps = 0; reply.kind === 'question' && steps < 3; steps += 1) {
    await world.restart();
    const step = Number(/Try \w+ "Step (\d)"/.exec(reply.text)?.[1]);
    reply = await world.say(ask('bisect', { step: step < 3 ? 'good' : 'bad' }), { hosted });
  }
  expect(reply.text).toMatch(/first bad commit is \w+ "Step 3"[\s\S]*bug\.txt/);
  expect(world.snapshot()).toEqual(start);
});

test('says which commits are left when the rest were skipped', async () => {
  const world = World.create(HISTORY);
  await world.say(ask('bisect', { step: 'start', good: 'HEAD~2', bad: 'HEAD' }));
  expect((await world.say('skip')).text).toMatch(/any of these:\n.*Step [67].*\n.*Step [67]/);
});

test.each([
  [['test', '!', '-e', 'bug.txt'], 0, 'first bad commit is \\w+ "Step 3"'],
  [['true'], 1, 'passes on the bad commit'],
  [['no-such-program'], 1, 'could not be started'],
])('runs %j in a temporary checkout', (command, status, words) => {
  const world = World.create(`${HISTORY}; echo edit >>README.md`);
  const start = world.snapshot();
  const args = [
    packagePath('dist/adapters/cli/launch.cjs'),
    '-C',
    world.checkout,
    '--json',
    'bisect',
    '--good',
    'v1',
    '--',
    ...command,
  ];
  const run = spawnSync(process.execPath, args, { encoding: 'utf8' });
  expect([run.status, JSON.parse(run.stdout).text]).toEqual([status, expect.stringMatching(words)]);
  expect(world.snapshot()).toEqual(start);
});
