import { describe, expect, test } from 'vitest';
import { checkDiscord, startDiscord } from '../../adapters/discord/discord.js';
import { Problem } from '../../src/text/problem.js';
import { connect, eventually } from './connect.js';
import { BOT_ROLE, FakeDiscord } from './fake-discord.js';
import { BOT, refusal, TOKEN } from './fake-rest.js';
import { wordsIn } from './limits.js';

const card = (text, parts = {}) => ({
  headline: text,
  blocks: [{ type: 'text', text }],
  actions: [],
  choices: [],
  ...parts,
});
const PICTURED = card('', {
  blocks: [{ type: 'picture', png: Buffer.of(1), alt: 'Graph', fallback: { type: 'code', lines: ['* main'] } }],
  actions: [{ label: 'Approve', token: 'yes' }],
});
const FORBIDDEN = refusal(403, 50013, 'Missing Permissions');
const limited = (seconds) => ({
  status: 429,
  headers: { 'retry-after': `${seconds}` },
  body: { retry_after: seconds },
});
const isPost = ({ method, path }) => method === 'POST' && path.endsWith('/messages');

/** By default text gets a picture in a thread, and a press rewrites its message. */
async function setUp(act?) {
  const discord = await FakeDiscord.start();
  const seen = [];
  const bot = await connect(discord, async (event, surface) => {
    if (act) return act(surface, event);
    seen.push({ ...event, thread: await surface.thread() });
    if (event.input.type === 'press') await surface.rewrite(event.input.message, card('Done'));
    else await surface.post(PICTURED);
  });
  return { discord, seen, ...bot };
}

describe('starting', () => {
  test('registers the command and asks for seven permissions', async () => {
    const { discord, connection } = await setUp();
    expect(discord.commands).toMatchObject([{ name: 'mulligan' }]);
    const bits = [10, 11, 14, 15, 16, 35, 38].reduce((sum, bit) => sum + 2 ** bit, 0);
    expect(Object.fromEntries(new URL(connection.inviteUrl).searchParams)).toEqual({
      client_id: '901',
      scope: 'bot applications.commands',
      permissions: String(bits),
    });
  });

  test('the check names the bot without logging in, and forgives a pasted token', async () => {
    const discord = await FakeDiscord.start();
    const line = await checkDiscord({ token: `Bot ${TOKEN}\r\n`, apiUrl: `${discord.apiUrl}/` });
    expect(line).toMatch(/as Mulligan.*client_id=901/);
    expect(discord.logins).toBe(0);
  });

  test.each(['wrong-secret', 'two\nsecret lines', ''])('the token %j gets the fix', async (token) => {
    const { apiUrl } = await FakeDiscord.start();
    for (const start of [checkDiscord, startDiscord]) {
      const problem = await start({ token, apiUrl, receive: async () => {}, log: console }).catch((error) => error);
      expect(problem).toBeInstanceOf(Problem);
      expect(problem.nextStep).toContain('Reset Token');
      expect(problem.message).not.toContain('secret');
    }
  });

  test('an interactions endpoint and an outage are explained', async () => {
    const discord = await FakeDiscord.start();
    const check = () => checkDiscord({ token: TOKEN, apiUrl: discord.apiUrl });
    discord.application.interactions_endpoint_url = 'https://hooks.example';
    await expect(check()).rejects.toThrow('clear Interactions Endpoint URL');
    discord.intercept = () => ({ status: 503 });
    await expect(check()).rejects.toThrow('could not connect to Discord: Service Unavailable');
  });

  test('a lost gateway shows in the health check', async () => {
    const { discord, connection } = await setUp();
    expect(connection.isConnected()).toBe(true);
    discord.closeGateway(4004);
    await eventually(() => expect(connection.isConnected()).toBe(false));
  });

  test('once it stops listening, the answer in hand still goes out', async () => {
    const surfaces = [];
    const { discord, connection, handled } = await setUp((surface) => void surfaces.push(surface));
    await handled(discord.mention('1', '100', 'first'));
    await connection.stopListening();
    discord.mention('1', '100', 'second');
    // The close follows the mention down the socket, so by then the mention has arrived.
    discord.closeGateway(4004);
    await eventually(() => expect(connection.isConnected()).toBe(false));
    await surfaces[0].post(card('Done'));
    expect([surfaces.length, discord.posted.map(wordsIn)]).toEqual([1, ['Done']]);
  });
});

describe('listening', () => {
  test('a mention starts a thread, which later mentions, replies, commands and presses share', async () => {
    const { discord, seen, handled } = await setUp();
    const asked = discord.mention('1', '100', `what did <@2> do on a\\_b and \`c\\_d\` ${'x'.repeat(200)}`);
    const thread = asked.d.id;
    const answer = await handled(asked);
    await handled(discord.mention('2', thread, 'more'));
    await handled(discord.say('2', thread, 'yes', { replyTo: answer.id }));
    await handled(discord.command('2', thread, 'status'));
    await handled(discord.press('3', answer, 'Approve'));
    expect(answer.channel_id).toBe(thread);
    expect(seen[0].input.text).toMatch(/^what did person2 do on a_b and `c\\_d` x/);
    expect(seen.map(({ user, channel, thread }) => [user, channel, thread])).toEqual(
      ['1', '2', '2', '2', '3'].map((user) => [user, '100', thread]),
    );
    expect(discord.messages.get(answer.id).files.size).toBe(0);
  });

  test('bots, system messages and talk among people are ignored', async () => {
    const { discord, seen, handled } = await setUp();
    discord.say('1', '100', 'lunch, <@2>?');
    discord.say('8', '100', `<@${BOT.id}> hi`, { extra: { author: { id: '8', bot: true } } });
    discord.say('1', discord.directChannel('1'), '', { extra: { type: 6 } });
    await handled(discord.mention('1', '100', 'status'));
    expect(seen.map(({ input }) => input.text)).toEqual(['status']);
  });

  test("a mention of the bot's role gets advice", async () => {
    const { discord } = await setUp();
    discord.say('1', '100', `<@&${BOT_ROLE}> status`);
    await eventually(() => expect(discord.posted.map(wordsIn).join()).toContain('my role'));
  });

  test('a pick from a menu gives its token', async () => {
    const choices = [...'abcdefg'].map((letter) => ({ label: `branch-${letter}`, token: letter }));
    const inputs = [];
    const { discord, handled } = await setUp(async (surface, { input }) => {
      inputs.push(input);
      await surface.post(card('Which?', { choices }));
    });
    const question = await handled(discord.mention('1', '100', 'delete it'));
    await handled(discord.press('1', question, 'branch-f'));
    expect(inputs[1]).toEqual({ type: 'press', token: 'f', message: `100/${question.id}` });
  });

  test('a command is acknowledged before any work, and a whisper fills the private answer', async () => {
    let wasAcknowledged = false;
    const { discord, handled } = await setUp(async (surface) => {
      wasAcknowledged = [...discord.interactions.values()][0].isAcknowledged;
      await surface.whisper(card('Not here'));
    });
    await handled(discord.command('1', '200', 'status'));
    expect(wasAcknowledged).toBe(true);
    expect(discord.posted.map((message) => [message.onlyFor, wordsIn(message)])).toEqual([['1', 'Not here']]);
  });
});

describe('answering', () => {
  test('the sign of work is updated, then taken away', async () => {
    const { discord, handled } = await setUp(async (surface) => {
      await surface.thread();
      await Promise.all([surface.working('Cloning'), surface.working('Fetching'), surface.post(card('Done'))]);
    });
    await handled(discord.mention('1', '100', 'status'));
    expect(discord.calls.slice(-4).map(({ method, body }) => `${method} ${wordsIn(body)}`)).toEqual([
      'POST -# ⏳ Cloning',
      'PATCH -# ⏳ Fetching',
      'DELETE ',
      'POST Done',
    ]);
  });

  test.each([
    ['forbidden', FORBIDDEN],
    ['rate limited for long', limited(300)],
  ])('where threads are %s, the conversation stays in place', async (_, answer) => {
    const { discord, seen, handled } = await setUp();
    discord.intercept = ({ path }) => (path.endsWith('/threads') ? answer : undefined);
    const asked = discord.mention('1', '100', 'status');
    const reply = await handled(asked);
    expect(reply).toMatchObject({ channel_id: '100', message_reference: { message_id: asked.d.id } });
    discord.intercept = () => undefined;
    await handled(discord.say('1', '100', 'yes', { replyTo: reply.id }));
    await handled(discord.press('1', reply, 'Approve'));
    expect(seen.map(({ thread }) => thread)).toEqual(['100', '100', '100']);
  });

  test('a whisper to a message replies where it was said, even without Read Message History', async () => {
    const { discord, handled } = await setUp(async (surface) => {
      await surface.thread();
      await surface.whisper(card('Sorry'));
    });
    discord.intercept = ({ body }) => (body.message_reference ? FORBIDDEN : undefined);
    const reply = await handled(discord.mention('1', '100', 'status'));
    expect([reply.channel_id, wordsIn(reply)]).toEqual(['100', 'Sorry']);
  });

  test('a short 429 is waited out', async () => {
    const { discord, handled } = await setUp();
    const answers = [limited(0.05), limited(0.05)];
    discord.intercept = (call) => (isPost(call) ? answers.pop() : undefined);
    await handled(discord.mention('1', '100', 'status'));
    expect([answers.length, ...discord.posted.map(({ files }) => files.size)]).toEqual([0, 1]);
  });

  test('a post whose answer is lost is not doubled', async () => {
    const { discord, handled } = await setUp();
    const answers = [{ status: 502 }];
    discord.intercept = (call) => (isPost(call) && discord.answer(call) ? answers.pop() : undefined);
    await handled(discord.mention('1', '100', 'status'));
    expect([discord.calls.filter(isPost).length, discord.posted.length]).toEqual([2, 1]);
  });

  test('where the upload fails, the text graph stands in', async () => {
    const { discord, handled } = await setUp();
    discord.intercept = ({ files }) => (files.size > 0 ? FORBIDDEN : undefined);
    expect(wordsIn(await handled(discord.mention('1', '100', 'status')))).toBe('```\n* main\n```');
  });

  test('an expired interaction is answered through the channel, and its token is not logged', async () => {
    const { discord, handled, logged } = await setUp();
    const answer = await handled(discord.mention('1', '100', 'status'));
    const press = discord.press('1', answer, 'Approve');
    discord.interactions.clear();
    expect(wordsIn(await handled(press))).toBe('Done');
    expect(logged.join()).toContain('Unknown interaction');
    expect(logged.join()).not.toContain(press.d.token);
  });

  test('a command where the bot cannot post says what to fix', async () => {
    const { discord, handled } = await setUp((surface) => surface.thread());
    discord.intercept = (call) => (isPost(call) ? FORBIDDEN : undefined);
    expect(wordsIn(await handled(discord.command('1', '100', 'status')))).toContain('Send Messages');
  });
});
