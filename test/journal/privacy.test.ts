import { expect, test } from 'vitest';
import { TeamStore } from '../../src/journal/team-store.js';
import { World } from '../support/world.js';

const modes = (world: World, folder: string) =>
  world.sh(`find ${folder} -maxdepth 1 -type f -printf '%f %m\\n' | sort`).split('\n');

test.each([false, true])('a journal is for its owner alone, also one that was not (hosted: %s)', async (hosted) => {
  const world = World.create();
  const folder = hosted ? '../state/repositories/*' : '.git/mulligan';
  await world.carryOut('create a branch called idea', { hosted });
  expect(modes(world, folder)).toEqual(['journal.sqlite 600', 'lock 600']);
  await world.restart();
  world.sh(`chmod 644 ${folder}/journal.sqlite ${folder}/lock`);
  await world.carryOut('undo that', { hosted });
  expect(modes(world, folder)).toEqual(['journal.sqlite 600', 'lock 600']);
});

test("the server's database and its side files are too, also when they were not", () => {
  const world = World.create('', { start: false });
  const expected = ['team.sqlite 600', 'team.sqlite-shm 600', 'team.sqlite-wal 600'];
  const first = new TeamStore(world.stateDirectory, 1);
  first.claimEvent('one');
  expect(modes(world, '../state')).toEqual(expected);
  world.sh('chmod 644 ../state/*');
  const second = new TeamStore(world.stateDirectory, 1);
  expect(modes(world, '../state')).toEqual(expected);
  for (const store of [first, second]) store.close();
});

test.each([
  ['group', '660'],
  ['1', '660'],
  ['all', '660'],
  ['0664', '660'],
  ['0640', '600'],
  ['umask', '600'],
])('with core.sharedRepository=%s it has mode %s', async (setting, mode) => {
  const world = World.create(`chmod -R g+w .git; git config core.sharedRepository ${setting}`);
  await world.carryOut('create a branch called idea');
  expect(modes(world, '.git/mulligan')).toEqual([`journal.sqlite ${mode}`, `lock ${mode}`]);
  expect(world.sh('stat --format=%a .git/mulligan')).toBe(mode === '660' ? '2770' : '700');
});
