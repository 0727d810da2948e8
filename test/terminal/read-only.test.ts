import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { Database } from '../../src/journal/connection.js';
import { packagePath } from '../../src/package-root.js';
import { World } from '../support/world.js';
import { MAIN, placeOf, TWO_UNPUSHED } from './command.js';

// Root ignores file modes for as long as it has these capabilities.
const HEEDING_MODES = process.getuid?.() === 0 ? ['setpriv', '--bounding-set=-dac_override,-dac_read_search'] : [];

const BUSY = `${TWO_UNPUSHED}; git branch topic-one HEAD~2; git branch topic-two HEAD~1; git tag v1 HEAD~3
  echo stashed >>a.txt; git stash --quiet
  echo staged >>a.txt; git add a.txt; echo edited >>README.md; echo new >new.txt; rm b.txt`;

function closeToWriting(world: World, script = 'chmod -R a-w .') {
  world.sh(script);
  onTestFinished(() => void world.sh('chmod -R u+rwX ..'));
  return world;
}

function ask(world: World, ...words: string[]) {
  const [program = '', ...args] = [...HEEDING_MODES, process.execPath, MAIN, '--json', ...words];
  const { stdout, stderr } = spawnSync(program, args, { ...placeOf(world), encoding: 'utf8' });
  expect(stderr).toBe('');
  const { kind, text } = JSON.parse(stdout);
  return { kind, text: (text as string).replaceAll('\n', ' ') };
}

test.each([
  ['status', 'README.md'],
  ['show the log', 'Add b'],
  ['who wrote README.md', 'Me'],
  ['list the branches', 'topic-two'],
  ['which branches are merged?', 'topic-one'],
  ['list my stashes', 'stash@{0}'],
  ['git reflog', 'Add b'],
  ['what is a detached HEAD?', 'HEAD'],
  ['git config user.name', 'Me'],
])('with no journal, "%s" is answered', (question, fact) => {
  expect(ask(closeToWriting(World.create(BUSY)), question)).toEqual({
    kind: 'answer',
    text: expect.stringContaining(fact),
  });
});

test.each([
  ['the repository', 'chmod -R a-w .'],
  ['its objects', 'chmod -R a-w .git/objects'],
  ['its journal', 'chmod a-w .git/mulligan/journal.sqlite'],
])('where %s cannot be written, the journal is read and each change is refused', async (_, script) => {
  const world = World.create(BUSY);
  await world.carryOut('create a branch called idea');
  const { plan } = await world.preview('delete the tag v1');
  await world.restart();
  const before = closeToWriting(world, script).snapshot();
  expect(ask(world, 'what did you do?').text).toContain('create the branch idea');
  for (const words of [['--yes', 'stash my changes'], ['undo that'], ['fetch'], ['approve', plan.id]])
    expect(ask(world, ...words)).toEqual({ kind: 'refusal', text: expect.stringContaining('read-only for you') });
  expect(world.snapshot()).toEqual(before);
});

test('a journal of an older version is read too', async () => {
  const world = World.create('mkdir .git/mulligan');
  const released = fs.readFileSync(packagePath('test/engine/released-0.1.0/journal.sql'), 'utf8');
  new Database(`${world.checkout}/.git/mulligan/journal.sqlite`).exec(released).close();
  expect(ask(closeToWriting(world), 'what did you do?').text).toContain('discard the uncommitted changes');
});

test("someone else's private journal is named as unread", async () => {
  const world = World.create();
  await world.say('status');
  await world.restart();
  expect(ask(closeToWriting(world, 'chmod 0 .git/mulligan'), 'show the log')).toEqual({
    kind: 'answer',
    text: expect.stringMatching(/cannot read my journal.*Add main/),
  });
});

test('a question is answered by its number in the next command', () => {
  const world = closeToWriting(World.create(BUSY));
  expect(ask(world, 'git log topic-onn').kind).toBe('question');
  expect(ask(world, '1')).toEqual({ kind: 'answer', text: expect.stringContaining('topic-one') });
});

test('with no state folder to write in either, it still answers', () => {
  const world = closeToWriting(World.create());
  ask(world, 'status');
  world.sh('chmod -R a-w ..');
  expect(ask(world, 'show the log').kind).toBe('answer');
});
