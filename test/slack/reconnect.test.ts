import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import type { WebSocket } from 'ws';
import { connect } from './connect.js';
import { eventually, FakeSlack } from './fake-slack.js';

// An unhandled rejection, which is how Bolt's own reconnection ends in an outage, fails the whole run.
const OPEN = 'apps.connections.open';
const hello = (socket: WebSocket) => socket.send(JSON.stringify({ type: 'hello' }));
const disconnect = (socket: WebSocket, reason: string) => socket.send(JSON.stringify({ type: 'disconnect', reason }));

async function listening() {
  const slack = await FakeSlack.start();
  const heard: unknown[] = [];
  const { connection, logged } = await connect(slack, 'socket', async ({ input }) => void heard.push(input));
  slack.calls.length = 0;
  const open = () => slack.sockets.filter(({ readyState, OPEN }) => readyState === OPEN);
  return {
    slack,
    connection,
    logged,
    open,
    first: slack.socket as WebSocket,
    /** A command is acknowledged, and heard exactly once. */
    async hears() {
      await slack.command('U1', 'status');
      await eventually(() => expect(heard).toEqual([{ type: 'text', text: 'status' }]));
      heard.length = 0;
    },
    reaches: (sockets: number) =>
      eventually(() => expect([slack.sockets.length, connection.isConnected()]).toEqual([sockets, true])),
    /** The least that timers may give, so a slow machine only widens these. */
    gaps: () => slack.calls.slice(1).map(({ at }, index) => at - (slack.calls[index]?.at ?? 0) + 5),
  };
}

describe('a connection is replaced', () => {
  test.each<[string, (socket: WebSocket) => void]>([
    ['closed', (socket) => socket.close(1001)],
    ['cut', (socket) => socket.terminate()],
    ['dead, and answers no ping', (socket) => socket.pause()],
    ['one too many for Slack', (socket) => disconnect(socket, 'too_many_websockets')],
  ])('when it is %s', async (_, drop) => {
    const { first, reaches, hears } = await listening();
    drop(first);
    await reaches(2);
    await hears();
    first.terminate();
  });

  test('when it dies after it has answered pings', async () => {
    const { first, reaches, hears } = await listening();
    await once(first, 'ping');
    first.pause();
    await reaches(2);
    await hears();
    first.terminate();
  });

  test('after Slack has refused for a while, with longer pauses each time', async () => {
    const { slack, first, connection, logged, reaches, hears, gaps } = await listening();
    slack.fail(OPEN, 500, 'internal_error', 'invalid_auth');
    first.terminate();
    await eventually(() => expect(connection.isConnected()).toBe(false));
    await reaches(2);
    expect(gaps().map((gap, index) => gap >= 500 * 2 ** index)).toEqual([true, true, true]);
    expect(logged.join()).toContain('trying again in 2000 ms');
    await hears();
  });

  test('no sooner than a rate limit allows', async () => {
    const { slack, first, reaches, gaps } = await listening();
    slack.fail(OPEN, 429);
    first.terminate();
    await reaches(2);
    expect(gaps()[0]).toBeGreaterThanOrEqual(1000);
  });

  test('after the network has been down', async () => {
    const { slack, logged, reaches, hears } = await listening();
    const comeBack = slack.goDown();
    await eventually(() => expect(logged.join()).toContain('trying again in 1000 ms'));
    await comeBack();
    await reaches(2);
    await hears();
  });

  test.each<[string, (socket: WebSocket) => void]>([
    ['before its hello', (socket) => socket.terminate()],
    ['straight after its hello', (socket) => void [hello(socket), disconnect(socket, 'link_disabled')]],
  ])('with pauses, when each new one ends %s', async (_, greet) => {
    const { slack, first, reaches, hears, gaps } = await listening();
    slack.greet = (socket) => (slack.sockets.length <= 3 ? greet(socket) : hello(socket));
    first.terminate();
    await reaches(4);
    expect(gaps().map((gap, index) => gap >= 500 * 2 ** index)).toEqual([true, true]);
    await hears();
  });
});

describe("in Slack's routine refresh", () => {
  test.each([[['warning']], [['refresh_requested']], [['warning', 'refresh_requested']]])(
    'by %j, the old connection is heard until the new one is open',
    async (reasons) => {
      const { slack, first, connection, logged, open, reaches, hears } = await listening();
      slack.greet = () => {};
      for (const reason of reasons) disconnect(first, reason);
      await eventually(() => expect(slack.sockets).toHaveLength(2));
      expect([open().length, connection.isConnected()]).toEqual([2, true]);
      await hears();

      hello(slack.socket as WebSocket);
      await hears();
      first.close();
      await hears();
      await reaches(2);
      expect([slack.callsOf(OPEN).length, logged]).toEqual([1, []]);
    },
  );

  test('the old connection serves while no new one can be had, and is closed in the end', async () => {
    const { slack, first, logged, open, reaches, hears } = await listening();
    slack.fail(OPEN, 503, 503);
    disconnect(first, 'warning');
    await eventually(() => expect(logged.join()).toContain('503'));
    await hears();
    await reaches(2);
    await eventually(() => expect(open()).toEqual([slack.socket]));
    await hears();
  });

  test('each new connection is refreshed in its turn', async () => {
    const { slack, reaches, hears } = await listening();
    for (const count of [2, 3, 4]) {
      const old = slack.socket as WebSocket;
      disconnect(old, 'refresh_requested');
      await reaches(count);
      old.close();
      await hears();
    }
  });
});

describe('stopping leaves nothing open, and opens nothing more', () => {
  test('in a refresh', async () => {
    const { slack, first, connection, open } = await listening();
    slack.greet = () => {};
    disconnect(first, 'warning');
    await eventually(() => expect(open()).toHaveLength(2));
    await connection.stopListening();
    await eventually(() => expect(open()).toEqual([]));
    await sleep(1000);
    expect([slack.callsOf(OPEN).length, connection.isConnected()]).toEqual([1, false]);
  });

  test('between two attempts', async () => {
    const { slack, first, connection, logged } = await listening();
    slack.fail(OPEN, ...Array(9).fill(500));
    first.terminate();
    await eventually(() => expect(logged.join()).toContain('trying again in 1000 ms'));
    await connection.stopListening();
    const asked = slack.callsOf(OPEN).length;
    await sleep(1500);
    expect(slack.callsOf(OPEN)).toHaveLength(asked);
  });
});
