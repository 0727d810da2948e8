import { describe, expect, test } from 'vitest';
import { eventually } from '../slack/fake-slack.js';
import { PUSHED_TOPIC } from '../support/situations.js';
import { World } from '../support/world.js';
import { offering, type Seen } from './both-chats.js';
import { restartableServer } from './restartable.js';

const DROP = 'throw away the last two commits on topic';

const buttonIn = (thread: () => Seen[], label: string) =>
  eventually(() => offering(thread(), label) ?? expect.fail(`No ${label} in ${JSON.stringify(thread())}`));

describe.each(['slack', 'discord'] as const)('on %s', (platform) => {
  async function previewed() {
    const world = World.create(PUSHED_TOPIC);
    const server = await restartableServer(world);
    const chat = server.chats[platform];
    const thread = await chat.ask(1, DROP);
    const tip = () => world.sh('git -C ../origin.git log -1 --format=%s topic');
    return { world, server, chat, thread, tip, preview: await buttonIn(thread, 'Approve') };
  }

  test.each(['running', 'restarted'])(
    'a result that the chat would not take is delivered by a %s server',
    async (how) => {
      const { server, chat, thread, tip, preview } = await previewed();
      chat.failWhen(() => true);
      await preview.press(1, 'Approve');
      await server.process.logged('could not deliver yet');
      expect([tip(), offering(thread(), 'Undo')]).toEqual(['Add the form', undefined]);
      if (how === 'restarted') {
        await server.stop('SIGKILL');
        await server.startAgain();
      }
      chat.failWhen(() => false);
      expect((await buttonIn(thread, 'Undo')).words).toMatch('Approved by P1');
      expect(offering(thread(), 'Approve')).toBeUndefined();
    },
  );

  test('a result comes from the journal where the server died during the push, and lost its record of threads', async () => {
    const { world, server, thread, tip, preview } = await previewed();
    server.remote.fault = 'hold the push';
    await preview.press(1, 'Approve');
    await eventually(() => expect(server.remote.held).toBe(1));
    await server.stop('SIGKILL');
    await server.remote.release();
    world.sh('rm ../state/team.sqlite*');
    await server.startAgain();
    server.remote.fault = undefined;
    await (await buttonIn(thread, 'Undo')).press(1, 'Undo');
    await eventually(() => expect(thread().at(-1)?.words).toMatch('undo operation 1'));
    expect(tip()).toBe('Add the form');
  });

  test('a message in hand is answered after a kill, and at a shutdown, which waits for no fetch', async () => {
    const { server, chat } = await previewed();
    for (const [signal, words] of [
      ['SIGTERM', 'I am shutting down'],
      ['SIGKILL', 'I was restarted'],
    ] as const) {
      server.remote.fault = 'stall';
      const thread = await chat.ask(2, 'list the branches');
      await eventually(() => expect(server.remote.stalled).toBeGreaterThan(0));
      await server.stop(signal);
      server.remote.fault = undefined;
      await server.startAgain();
      await eventually(() => expect(thread()[0]?.words).toMatch(words));
      // Its first fetch is over once it has answered.
      const next = await chat.ask(2, 'list the branches');
      await eventually(() => expect(next()).toHaveLength(1));
    }
  });
});

test("one Slack channel's rate limit holds up no other, and is obeyed", async () => {
  const { slack } = await restartableServer(World.create(PUSHED_TOPIC));
  let limits = 1;
  slack.interfere = (method, { channel }) => {
    if (method === 'files.getUploadURLExternal') return { retryAfter: 3600 };
    return channel === 'C1' && limits-- > 0 ? { retryAfter: 3600 } : undefined;
  };
  await slack.mention('U1', DROP);
  await eventually(() => expect(limits).toBe(0));
  await slack.mention('U2', DROP, { channel: 'C2' });
  expect((await slack.shown('Approve')).channel).toBe('C2');
  expect(slack.callsOf('chat.postMessage').filter(({ channel }) => channel === 'C1')).toHaveLength(1);
});
