// Connects to each chat platform. An unreachable one is retried, and holds up neither the other nor a restart.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Settings } from '../../src/config/settings.js';
import type { Connection, Log, PlatformName, Receive } from '../../src/team/chat.js';
import { PlatformUnreachable } from '../../src/team/chat.js';
import type { Service } from './http.js';

const FIRST_PAUSE_MS = 1000;
const LONGEST_PAUSE_MS = 15_000;

function notYet(): never {
  throw new Error('it is not connected yet');
}

const NOT_CONNECTED: Connection = {
  announce: async () => notYet(),
  resume: notYet,
  isConnected: () => false,
  stopListening: async () => {},
  close: async () => {},
};

/** Each client library takes a while to load, so only a configured one is loaded. */
function startersFor(
  service: Service,
  { slack, discord }: Settings,
  receive: Receive,
  log: Log,
): Map<PlatformName, () => Promise<Connection>> {
  const starters = new Map<PlatformName, () => Promise<Connection>>();
  if (slack)
    starters.set('slack', async () => {
      const connection = await (await import('../slack/slack.js')).startSlack({ ...slack, receive, log });
      service.slackEvents = connection.requestListener;
      log.info({ mode: slack.appToken ? 'socket' : 'http' }, 'Connected to Slack');
      return connection;
    });
  if (discord)
    starters.set('discord', async () => {
      const connection = await (await import('../discord/discord.js')).startDiscord({ ...discord, receive, log });
      log.info({ inviteUrl: connection.inviteUrl }, 'Connected to Discord; open inviteUrl to add the bot to a server');
      return connection;
    });
  return starters;
}

/** Resolves once all are connected or the server stops; rejects on bad setup. Calls `onTried` after one try each. */
export async function connectPlatforms(
  service: Service,
  { settings, receive, log, onTried }: { settings: Settings; receive: Receive; log: Log; onTried: () => void },
): Promise<void> {
  const starters = startersFor(service, settings, receive, log);
  const untried = new Set(starters.keys());
  const isStopping = (): boolean => service.phase === 'stopping';
  const keepTrying = async (platform: PlatformName, start: () => Promise<Connection>): Promise<void> => {
    service.connections.set(platform, NOT_CONNECTED);
    for (let pauseMs = FIRST_PAUSE_MS; !isStopping(); pauseMs = Math.min(pauseMs * 2, LONGEST_PAUSE_MS)) {
      const connection = await start().catch((failure: unknown) => {
        if (!(failure instanceof PlatformUnreachable)) throw failure;
        log.warn({ platform }, `${failure.message} I will keep trying.`);
      });
      if (isStopping()) return connection?.close();
      if (connection) service.connections.set(platform, connection);
      if (untried.delete(platform) && untried.size === 0) onTried();
      if (connection) return;
      await sleep(pauseMs, undefined, { ref: false });
    }
  };
  await Promise.all([...starters].map(([platform, start]) => keepTrying(platform, start)));
}
