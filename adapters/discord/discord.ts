import { createHash, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { Client, Events, GatewayDispatchEvents, GatewayIntentBits, Options, REST, Routes, Status } from 'discord.js';
import type { Connection, Log, Receive } from '../../src/team/chat.js';
import { asProblem, bareToken, COMMAND, identify, restOptions } from './application.js';
import { causeOf } from './failures.js';
import { type Arrival, Inbox } from './inbox.js';
import { Outbox } from './outbox.js';
import { threadSurface } from './surfaces.js';

interface Access {
  token: string;
  /** Another address for Discord's API, up to and without the version. */
  apiUrl?: string;
}

const LOGIN_TIMEOUT_MS = 60_000;

/** Says who the bot is. It stays off the gateway, where too many logins in a day reset the token. */
export async function checkDiscord({ token, apiUrl }: Access): Promise<string> {
  try {
    const { bot, inviteUrl } = await identify(new REST(restOptions(apiUrl)).setToken(bareToken(token)));
    return `Signed in to Discord as ${bot.username}. Invite it with ${inviteUrl}`;
  } catch (error) {
    throw asProblem(error);
  }
}

export async function startDiscord(
  options: Access & { receive: Receive; log: Log },
): Promise<Connection & { inviteUrl: string }> {
  const { receive, log } = options;
  const token = bareToken(options.token);
  const client = new Client({
    intents: [GatewayIntentBits.Guilds, GatewayIntentBits.GuildMessages, GatewayIntentBits.DirectMessages],
    makeCache: Options.cacheWithLimits({ ...Options.DefaultMakeCacheSettings, MessageManager: 0 }),
    rest: restOptions(options.apiUrl),
  });
  const report = (error: unknown): void => log.error({ platform: 'discord', cause: causeOf(error) }, 'Discord failed');
  client.on(Events.Error, report).on(Events.ShardError, report);
  client.on(Events.ShardDisconnect, ({ code }) =>
    log.error({ platform: 'discord', code }, 'Discord closed the connection for good; run mulligan doctor'),
  );

  let isListening = true;
  const arriving = new Set<Promise<void>>();
  function take(read: () => Promise<Arrival | null>): void {
    if (!isListening) return;
    const handover = read()
      .then((arrival) => void (arrival && receive(arrival.event, arrival.surface)))
      .catch(report)
      .finally(() => arriving.delete(handover));
    arriving.add(handover);
  }
  async function stopListening(): Promise<void> {
    isListening = false;
    await Promise.all(arriving);
  }

  try {
    const { id, bot, inviteUrl } = await identify(client.rest.setToken(token));
    await client.rest.post(Routes.applicationCommands(id), { body: COMMAND });
    const inbox = new Inbox(client, bot.id, log);
    client.ws.on(GatewayDispatchEvents.MessageCreate, (message) => take(() => inbox.fromMessage(message)));
    client.ws.on(GatewayDispatchEvents.InteractionCreate, (event) => take(() => inbox.fromInteraction(event)));
    await logIn(client, token);
    return {
      inviteUrl,
      announce(channel, card) {
        const outbox = new Outbox(client.rest, log, randomUUID());
        return outbox.deliver(card, outbox.poster(channel));
      },
      resume: (thread, key) =>
        threadSurface(new Outbox(client.rest, log, createHash('sha256').update(key).digest('hex')), thread),
      // The client stays "ready" while it reconnects; its shards do not.
      isConnected: () => client.isReady() && client.ws.shards.every(({ status }) => status === Status.Ready),
      stopListening,
      close: () => stopListening().then(() => client.destroy()),
    };
  } catch (error) {
    await client.destroy();
    throw asProblem(error);
  }
}

async function logIn(client: Client, token: string): Promise<void> {
  const signal = AbortSignal.timeout(LOGIN_TIMEOUT_MS);
  await Promise.all([once(client, Events.ClientReady, { signal }), client.login(token)]).catch((error: unknown) => {
    throw signal.aborted ? new Error('its gateway did not answer in time') : error;
  });
}
