import fs from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { LIMITS } from '../../src/limits.js';
import { refusalOf, thereAndBack } from '../support/round-trip.js';
import { TOPIC } from '../support/situations.js';
import { World } from '../support/world.js';

test('a rewrite of too many commits is refused', async () => {
  const { commitsInRewrite } = LIMITS;
  Object.assign(LIMITS, { commitsInRewrite: 2 });
  onTestFinished(() => void Object.assign(LIMITS, { commitsInRewrite }));
  const world = World.create(
    `${TOPIC}; save more.js 'Add more'; git switch -q main; save guide.md 'Write the guide'; git switch -q topic`,
  );
  for (const words of [
    'rebase onto main',
    'squash the last 4 commits',
    'reword HEAD~3 to "Form"',
    'purge form.js from history',
    'git reset --hard HEAD~4',
  ])
    expect(await refusalOf(world, words)).toMatch(/more than 2 commits, which is my limit/);
});

test.each([
  ['huge.bin', 'delete the untracked files'],
  ['huge.bin', 'stage everything'],
  ['README.md', 'discard my changes'],
  ['README.md', 'stash my changes'],
])('%s is too large to save for "%s", and is refused unread', async (file, words) => {
  const world = World.create(`truncate --size=${LIMITS.bytesSavedForUndo + 1} ${file}`);
  const opened = vi.spyOn(fs, 'openSync');
  onTestFinished(() => opened.mockRestore());
  const reply = await world.say(words);
  expect(reply.kind, reply.text).toBe('refusal');
  expect(reply.text).toMatch(new RegExp(`my limit is 1,024 MiB.*${file}`, 's'));
  expect(opened.mock.calls.map(([path]) => String(path))).not.toContain(`${world.checkout}/${file}`);
  expect(fs.statSync(`${world.checkout}/${file}`).size).toBe(LIMITS.bytesSavedForUndo + 1);
});

test('a subject and an author of a megabyte make no large reply, and are kept whole', async () => {
  const world = World.create(`${TOPIC}; long=$(head -c 1000000 /dev/zero | tr '\\0' x); echo edit >>README.md
    printf 'tree %s\\nparent %s\\nauthor %s <me@example.com> 1 +0000\\ncommitter Me <me@example.com> 1 +0000\\n\\n%s\\n' \\
      $(git rev-parse HEAD^{tree} HEAD~) $long $long | git hash-object -w -t commit --stdin | xargs git reset -q`);
  for (const words of ['git status', 'git log', 'git log -- button.js', 'git show', 'blame button.js', 'git branch']) {
    const { text: _, ...reply } = await world.say(words);
    expect(reply.kind, words).toBe('answer');
    expect(JSON.stringify(reply).length, words).toBeLessThan(5 * LIMITS.charactersInReplyLine);
  }
  await thereAndBack(world, 'stash my changes', () => expect(world.snapshot().status).toBe(''));
  const size = () => world.sh('git log -1 --format=%an%B | wc -c');
  const before = size();
  await world.carryOut('reword HEAD~1 to "Trace"');
  expect(size()).toBe(before);
});
