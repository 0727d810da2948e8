import { onTestFinished } from 'vitest';
import { startSlack } from '../../adapters/slack/slack.js';
import type { Card, Receive } from '../../src/team/chat.js';
import { APP_TOKEN, BOT_TOKEN, type FakeSlack, SIGNING_SECRET, serveOnLoopback } from './fake-slack.js';

export const MODES = ['socket', 'http'] as const;
export type Mode = (typeof MODES)[number];

export const cardOf = (more: Partial<Card> = {}): Card => ({
  headline: 'Headline',
  blocks: [],
  actions: [],
  choices: [],
  ...more,
});

/** Starts the real adapter against the loopback server. */
export async function connect(slack: FakeSlack, mode: Mode, receive: Receive) {
  const logged: string[] = [];
  const note = (fields: object, message: string) => void logged.push(`${JSON.stringify(fields)} ${message}`);
  const handled: Promise<void>[] = [];
  const connection = await startSlack({
    botToken: BOT_TOKEN,
    ...(mode === 'socket' ? { appToken: APP_TOKEN } : { signingSecret: SIGNING_SECRET }),
    apiUrl: slack.apiUrl,
    log: { info: note, warn: note, error: note },
    receive(event, surface) {
      const done = receive(event, surface);
      handled.push(done);
      return done;
    },
  });
  onTestFinished(() => connection.close());
  if (connection.requestListener)
    slack.eventsUrl = `${(await serveOnLoopback(connection.requestListener)).url}/slack/events`;
  /** Waits for the answers to all that has been acknowledged. */
  const settled = () => Promise.all(handled);
  return { connection, logged, settled };
}
