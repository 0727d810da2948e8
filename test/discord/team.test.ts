import { expect, test } from 'vitest';
import { teamFor } from '../support/team.js';
import { World } from '../support/world.js';
import { connect } from './connect.js';
import { FakeDiscord } from './fake-discord.js';
import { refusal } from './fake-rest.js';
import { controlsIn, flattened, wordsIn } from './limits.js';

const REQUEST = 'undo my last two commits but keep them on a branch';
const TWO_COMMITS = "save a.txt 'Add a'; save b.txt 'Add b'";
const LOG = 'show the last two commits on cart';

async function setUp(commits = TWO_COMMITS) {
  const world = World.create(
    `git switch --quiet --create cart; save cart.txt 'Add cart'; ${commits}; git push --quiet -u origin cart`,
  );
  const discord = await FakeDiscord.start();
  const start = async () => {
    const { team } = teamFor(world);
    return { team, ...(await connect(discord, team.receive)) };
  };
  const origin = () => world.snapshot().origin;
  return { world, discord, start, origin, before: origin(), ...(await start()) };
}

const altIn = ({ components }) => flattened(components).find(({ items }) => items)?.items[0].description ?? '';
const labelsIn = (message) => controlsIn(message).map(({ label }) => label);

test('from a mention to a moved remote branch, and back', async () => {
  const { world, discord, handled, origin, before } = await setUp();
  const asked = discord.mention('1', '100', REQUEST);
  const preview = await handled(asked);
  expect(preview.channel_id).toBe(asked.d.id);
  expect(labelsIn(preview)).toEqual(['Approve', 'Cancel']);
  expect(preview.files.get('graph-1.png').toString('latin1', 1, 4)).toBe('PNG');
  expect(altIn(preview)).toContain('cart');
  expect(origin()).toEqual(before);

  await handled(discord.press('1', preview, 'Approve'));
  const { 'refs/heads/cart': cart, 'refs/heads/main': _, ...kept } = origin();
  expect(cart).toBe(world.sh('git rev-parse HEAD~2'));
  expect(Object.values(kept)).toEqual([before['refs/heads/cart']]);
  const done = discord.messages.get(preview.id);
  expect(wordsIn(done)).toContain('Approved by Me');
  expect(labelsIn(done)).not.toContain('Approve');

  const undo = await handled(discord.press('1', done, 'Undo'));
  expect(origin()['refs/heads/cart']).toBe(cart);
  await handled(discord.press('1', undo, 'Approve'));
  expect(origin()).toEqual(before);
  expect(discord.posted.map(({ id }) => id)).toEqual([preview.id, undo.id]);
});

test('a command delivered twice is quoted once and answered once, in a thread', async () => {
  const { discord, handled } = await setUp();
  const command = discord.command('1', '100', LOG);
  await handled(command, discord.dispatch(command));
  const [quote, answer, ...rest] = discord.posted;
  expect(wordsIn(quote)).toBe(`<@1> asked: ${LOG}`);
  expect(altIn(answer)).toContain('Add b');
  expect([answer.channel_id, rest]).toEqual([quote.id, []]);
});

test('a direct message delivered twice gets one answer, and a stranger sees no repository', async () => {
  const { discord, handled } = await setUp();
  const asked = discord.say('1', discord.directChannel('1'), LOG);
  await handled(asked, discord.dispatch(asked));
  await handled(discord.say('9', discord.directChannel('9'), LOG));
  expect(discord.posted.map((message) => [message.channel_id, altIn(message).includes('Add b')])).toEqual([
    ['701', true],
    ['709', false],
  ]);
});

test("a stranger's click is refused in private, and a double click applies once", async () => {
  const { world, discord, handled, origin, before } = await setUp();
  const preview = await handled(discord.mention('1', '100', REQUEST));
  expect((await handled(discord.press('9', preview, 'Approve'))).onlyFor).toBe('9');
  expect(discord.messages.get(preview.id)).toEqual(preview);
  expect(origin()).toEqual(before);

  await handled(discord.press('1', preview, 'Approve'), discord.press('1', preview, 'Approve'));
  expect(origin()['refs/heads/cart']).toBe(world.sh('git rev-parse HEAD~2'));
  expect(discord.posted.filter(({ onlyFor }) => !onlyFor).map(labelsIn)).toEqual([['Undo']]);
});

test('a stale plan changes nothing', async () => {
  const { world, discord, handled, origin } = await setUp();
  const preview = await handled(discord.mention('1', '100', REQUEST));
  world.sh("colleague save c.txt 'Add c'; git push --quiet");
  const moved = origin();
  await handled(discord.press('1', preview, 'Approve'));
  expect(origin()).toEqual(moved);
  expect(wordsIn(discord.messages.get(preview.id))).toContain('I changed nothing');
  expect(labelsIn(discord.messages.get(preview.id))).not.toContain('Approve');
});

test('after a restart, a typed yes rewrites the preview and its Undo works', async () => {
  const { world, discord, handled, connection, team, start, origin } = await setUp();
  const preview = await handled(discord.mention('1', '100', REQUEST));
  await connection.stopListening();
  await team.close();
  await connection.close();
  const again = await start();
  await again.handled(discord.say('1', preview.channel_id, 'yes', { replyTo: preview.id }));
  expect(origin()['refs/heads/cart']).toBe(world.sh('git rev-parse HEAD~2'));
  const undo = await again.handled(discord.press('1', discord.messages.get(preview.id), 'Undo'));
  expect(labelsIn(undo)).toContain('Approve');
});

test('through a 429 and a failed upload, hostile subjects arrive as text', async () => {
  const { discord, handled } = await setUp(
    "save a.txt '@everyone <@2> [x](https://a.example)'; save b.txt '``` ||b|| <t:1:R>'",
  );
  const limits = [{ status: 429, headers: { 'retry-after': '0.05' }, body: { retry_after: 0.05 } }];
  discord.intercept = ({ path, files }) => {
    if (files.size > 0) return refusal(413, 40005, 'Request entity too large');
    return path.endsWith('/messages') ? limits.pop() : undefined;
  };
  const preview = await handled(discord.mention('1', '100', REQUEST));
  expect([labelsIn(preview), preview.files.size, limits]).toEqual([['Approve', 'Cancel'], 0, []]);
  const log = await handled(discord.mention('1', '100', LOG));
  for (const words of [preview, log].map(wordsIn)) {
    expect(words).toContain('everyone');
    expect(words.replace(/```.*?```/gs, '')).not.toMatch(/@everyone|<@2>|https:|\|\||<t:|```/);
  }
});
