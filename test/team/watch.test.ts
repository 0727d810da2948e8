import { expect, test, vi } from 'vitest';
import type { Connections } from '../../src/team/announcer.js';
import type { Card } from '../../src/team/chat.js';
import { connect as connectDiscord, eventually } from '../discord/connect.js';
import { FakeDiscord } from '../discord/fake-discord.js';
import { connect as connectSlack } from '../slack/connect.js';
import { FakeSlack, type Posted } from '../slack/fake-slack.js';
import { chatWith } from '../support/chat.js';
import { teamFor } from '../support/team.js';
import { World } from '../support/world.js';

const FORCE_PUSH = 'git push --quiet --force origin main~1:main';
const ON = { announce: true };

/** Starts a team, lets it fetch once, and stops it. */
async function runOnce(world: World, connections: Connections = new Map(), settings: object = ON) {
  const { team } = teamFor(world, settings);
  await team.watch(connections);
  await team.close();
}

/** A remote whose main was force-pushed after the first fetch. */
async function afterForcePush(settings: object = ON) {
  const world = World.create();
  const announce = vi.fn(async (_channel: string, _card: Card) => 'message');
  const connections = new Map([['slack', { announce }]]);
  await runOnce(world, connections, settings);
  const main = () => world.sh('git -C ../origin.git rev-parse main');
  const before = main();
  world.sh(FORCE_PUSH);
  return { world, announce, connections, main, before, forced: main() };
}

async function announcedOnBoth() {
  const { world, ...remote } = await afterForcePush();
  const [slack, discord] = [await FakeSlack.start(), await FakeDiscord.start()];
  let { team } = teamFor(world, ON, { other: { url: `${world.root}/missing.git` } });
  const onSlack = await connectSlack(slack, 'socket', (event, surface) => team.receive(event, surface));
  const onDiscord = await connectDiscord(discord, (event, surface) => team.receive(event, surface));
  const connections = new Map(Object.entries({ slack: onSlack.connection, discord: onDiscord.connection }));
  await team.watch(connections);
  await team.close();
  await runOnce(world, connections);
  expect(slack.messages).toMatchObject([{ channel: 'C1', thread_ts: undefined, text: expect.stringMatching('main') }]);
  expect(discord.posted).toMatchObject([{ channel_id: '100' }]);
  team = teamFor(world, ON, { other: {} }).team;
  return { ...remote, slack, discord, ...onSlack, ...onDiscord };
}

test('a force-push is announced once, and after a restart Restore puts it back from a Slack thread', async () => {
  const { slack, settled, main, before, forced } = await announcedOnBoth();
  const after = async (sent: Promise<unknown>) => {
    await sent;
    await settled();
    return structuredClone(slack.messages.at(-1) as Posted);
  };
  const alarm = slack.messages[0] as Posted;
  expect((await after(slack.press('U9', alarm, 'Restore'))).text).toMatch('writers');
  const preview = await after(slack.press('U1', alarm, 'Restore'));
  expect(preview.thread_ts).toBe(alarm.ts);
  await after(slack.mention('U1', 'yes', { thread_ts: alarm.ts }));
  expect(main()).toBe(forced);
  await after(slack.press('U3', preview, 'Approve'));
  expect(main()).toBe(before);
  await slack.shown('Approved by Me and Lead');
});

test('on Discord, Restore starts a thread under the announcement, where approval and Undo answer', async () => {
  const { discord, handled, main, before, forced } = await announcedOnBoth();
  const [alarm] = discord.posted;
  const preview = await handled(discord.press('1', alarm, 'Restore'));
  expect(preview.channel_id).toBe(alarm.id);
  await handled(discord.mention('1', alarm.id, 'yes'));
  expect(main()).toBe(forced);
  await handled(discord.press('3', preview, 'Approve'));
  expect(main()).toBe(before);
  const count = discord.posted.length;
  await handled(discord.press('1', discord.messages.get(preview.id), 'Undo'));
  expect(discord.posted.slice(count)).toMatchObject([{ channel_id: alarm.id }]);
});

test('an alarm that reached no channel is tried again at the next tick', async () => {
  const { world, announce, connections } = await afterForcePush();
  announce.mockRejectedValueOnce(new Error('down'));
  const { team } = teamFor(world, { ...ON, fetchEveryMinutes: 0.001 });
  team.watch(connections);
  await eventually(() => expect(announce).toHaveBeenCalledTimes(2));
  await team.close();
  await runOnce(world, connections);
  expect(announce).toHaveBeenCalledTimes(2);
});

test('turning announcements on passes over what a request saw before, and tells what comes after', async () => {
  const { world, announce, connections } = await afterForcePush({});
  const { team } = teamFor(world, { fetchEveryMinutes: 0 });
  await chatWith(team).say('list the branches');
  await team.close();
  await runOnce(world, connections);
  expect(announce).not.toHaveBeenCalled();
  world.sh('git push --quiet --force origin main~2:main');
  await runOnce(world, connections);
  expect(announce).toHaveBeenCalledOnce();
});
