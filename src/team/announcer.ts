import type { Bot } from '../bot/bot.js';
import type { Alarm } from '../bot/messages.js';
import type { TeamStore } from '../journal/team-store.js';
import { announcement } from './cards.js';
import type { Card, Connection, Log } from './chat.js';
import type { RepositoryConfig } from './team-config.js';

/** The connection to each chat platform, by the platform's name. */
export type Connections = ReadonlyMap<string, Pick<Connection, 'announce' | 'resume'>>;

interface AnnouncerOptions {
  repository: string;
  settings: RepositoryConfig;
  connections: Connections;
  store: TeamStore;
  log: Log;
}

/** Tells one repository's channels when a protected branch is force-pushed or deleted. */
export class Announcer {
  /** A function that posts to each channel, for the channels whose platform is set up. */
  private readonly channels = new Map<string, (card: Card) => Promise<unknown>>();

  constructor(private readonly options: AnnouncerOptions) {
    const { repository, settings, connections, store } = options;
    for (const channel of settings.announce ? settings.channels : []) {
      const [platform = '', id = ''] = channel.split(':');
      // Looked up each time, since a platform that was away at the start connects later.
      if (connections.has(platform))
        this.channels.set(channel, async (card) => connections.get(platform)?.announce(id, card));
    }
    // Any fetch can raise an alarm, even with announcing off. Muting drops those, so they are not announced later.
    if (this.channels.size === 0) store.announcements.mute(repository);
  }

  /** Fetches, and announces new alarms. One that reached no channel is left for the next check. */
  async check(bot: Bot): Promise<void> {
    const { repository, store } = this.options;
    const isMuted = store.announcements.isMuted(repository);
    for (const alarm of await bot.watch()) {
      if (!isMuted && !(await this.announce(alarm))) continue;
      await bot.acknowledge(alarm.id);
      store.announcements.clear(repository, alarm.id);
    }
    if (this.channels.size > 0) store.announcements.unmute(repository);
  }

  /** Posts an alarm to the channels not yet told. True if at least one channel has been told. */
  private async announce(alarm: Alarm): Promise<boolean> {
    const { repository, store, log } = this.options;
    const card = await announcement(alarm, repository, log);
    store.setHandle({ id: alarm.restoreChoiceId, repository, thread: '', message: null, text: null });
    const told = store.announcements.channelsTold(repository, alarm.id);
    const untold = [...this.channels].filter(([channel]) => !told.includes(channel));
    await Promise.all(
      untold.map(async ([channel, post]) => {
        try {
          await post(card);
          store.announcements.add(repository, alarm.id, channel);
          log.info({ repository, channel, alarm: alarm.id }, 'announced');
        } catch (error) {
          log.warn({ repository, channel, error: String(error) }, 'could not announce');
        }
      }),
    );
    return store.announcements.channelsTold(repository, alarm.id).length > 0;
  }
}
