import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { openCheckout } from '../../src/index.js';
import { TeamStore } from '../../src/journal/team-store.js';
import { routeText } from '../../src/team/routing.js';
import { World } from '../support/world.js';

const BODY = 'aB3dE6gH9jK2'.repeat(3);
const TOKEN = `ghp_${BODY}`;
const LEAKED = `save config.js 'Add config' 'key = ${TOKEN}\\n'; save b.txt 'Add b'`;

/** Neither the reply nor any file that Mulligan keeps has even the start of it. */
function expectKept(world: World, reply: object, secret = BODY.slice(0, 12)) {
  expect(JSON.stringify(reply).toLowerCase()).not.toContain(secret.toLowerCase());
  expect(world.sh(`grep -rliF '${secret}' .git ../state 2>/dev/null || true`)).toBe('');
}

test.each([
  `switch to ${TOKEN}`,
  `create a branch called ${TOKEN}`,
  `git tag -a v1 -m "key ${TOKEN}"`,
  `change the last commit's message to "Use ${TOKEN}"`,
  `set my name to ${TOKEN}`,
  `push to https://dana:${BODY}@example.invalid/app.git`,
])('a change that would write a secret is refused: %s', async (request) => {
  for (const hosted of [false, true]) {
    const world = World.create();
    const objects = world.sh('git count-objects');
    const reply = await world.say(request, { hosted });
    expect(reply.kind).not.toBe('plan');
    expect(reply.text).toContain('Rotate it');
    expectKept(world, reply);
    expect(world.sh('git count-objects')).toBe(objects);
  }
});

test('a secret given as an answer is refused, and the question still stands', async () => {
  const world = World.create('echo more >>README.md; git add README.md');
  expect((await world.say('commit this')).kind).toBe('question');
  const reply = await world.say(`"Use ${TOKEN}"`);
  expect(reply).toMatchObject({ kind: 'refusal', text: expect.stringContaining('I do not use a secret') });
  expectKept(world, reply);
  await world.carryOut('"Ask for the password once"');
  expect(world.sh('git log -1 --format=%B')).toBe('Ask for the password once');
});

test('a request that only mentions a secret is carried out', async () => {
  const world = World.create("save a.txt 'Add a'");
  const preview = await world.preview('my password is hunter22, undo my last commit');
  expect(preview.text).toMatch(/looks like a password.*Rotate it/);
  expectKept(world, await world.say('yes'), 'hunter22');
  expect(world.sh('git log -1 --format=%s')).toBe('Add main');
});

test('a search uses the real secret, for that message only', async () => {
  const world = World.create(LEAKED);
  const found = await world.say(`show the commits that mention "${TOKEN}"`);
  expect(found.text).toMatch(/with "\[hidden\]".*Add config.*Rotate it/s);
  expect(found.text).not.toContain('Add b');
  expectKept(world, found);
  expect((await world.say('show the commits that mention MASKED_1_VALUE')).text).toContain('which I did not keep');
});

test('a commit that is found by a secret in its subject is shown and stored without it', async () => {
  const world = World.create(`save a.txt 'Add the key for the staging server, ${TOKEN}'; save b.txt 'Add b'
    git reflog expire --expire=now --all; rm .git/COMMIT_EDITMSG`);
  const preview = await world.preview(`drop the commit about "${TOKEN}"`);
  expectKept(world, [preview, await world.say('yes')]);
  expect(world.sh('git ls-files "*.txt"')).toBe('b.txt\nlines.txt');
});

test('a secret in place of an id is hidden too', async () => {
  const world = World.create();
  expectKept(world, await world.say({ type: 'approve', planId: TOKEN }));
});

test('the language model never sees it', async () => {
  const world = World.create('save one.txt One; save two.txt Two; echo edit >>one.txt');
  const asked: string[] = [];
  const server = createServer(async (request, response) => {
    asked.push(await text(request));
    response.writeHead(500).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const bot = await openCheckout(world.checkout, { languageModel: { url, model: 'any' } });
  // Only words that the parser is unsure of are sent, and which those are changes with its weights.
  const replies = [];
  for (const vague of ['fix the old one', 'sort out the last thing', 'take it out', 'put it back', 'swap', 'update'])
    replies.push(
      await bot.handle({
        conversation: vague,
        input: { type: 'text', text: `I log in with ${TOKEN} by the way. ${vague}` },
      }),
    );
  await bot.close();
  expect(asked).not.toEqual([]);
  expectKept(world, [replies, asked]);
});

test('a request that waits to hear its repository is stored without it', () => {
  const world = World.create();
  const store = new TeamStore(world.stateDirectory, 1);
  onTestFinished(() => store.close());
  const card = routeText(store, 'thread', `who added ${TOKEN}?`, ['shop', 'site']);
  expect(JSON.stringify(card)).toMatch(/Which repository.*Rotate it/);
  expect(store.thread('thread')?.waitingText).toContain('who added');
  expectKept(world, card);
});
