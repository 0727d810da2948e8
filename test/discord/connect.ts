import { onTestFinished, vi } from 'vitest';
import { startDiscord } from '../../adapters/discord/discord.js';
import type { Receive } from '../../src/team/chat.js';
import type { Dispatch, FakeDiscord } from './fake-discord.js';
import { TOKEN } from './fake-rest.js';

/** The limit only catches a hang. */
export const eventually = <Result>(check: () => Result) => vi.waitFor(check, { timeout: 60_000, interval: 10 });

/** Starts the real adapter against the loopback server. */
export async function connect(discord: FakeDiscord, receive: Receive) {
  const logged: string[] = [];
  const write = (fields: object, message: string) => void logged.push(JSON.stringify({ message, ...fields }));
  const finished: string[] = [];
  const connection = await startDiscord({
    token: TOKEN,
    apiUrl: discord.apiUrl,
    log: { info: write, warn: write, error: write },
    receive: (event, surface) => receive(event, surface).finally(() => finished.push(event.id)),
  });
  onTestFinished(() => connection.close());
  /** Waits until these deliveries are dealt with, and gives the bot's newest message. */
  async function handled(...events: Dispatch[]) {
    for (const { d } of events)
      await eventually(() => {
        if (!finished.includes(d.id)) throw new Error(`event ${d.id} is not handled: ${logged}`);
        finished.splice(finished.indexOf(d.id), 1);
      });
    return discord.posted.at(-1);
  }
  return { connection, logged, handled };
}
