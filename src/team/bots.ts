import type { Bot } from '../bot/bot.js';
import { openRemote } from '../bot/open.js';
import { rolesIn } from './access.js';
import type { RepositoryConfig, TeamConfig } from './team-config.js';

/** One bot for each repository, each with its own queue, so a slow one holds up no other. */
export class Bots {
  private readonly opened = new Map<string, Promise<Bot>>();
  private isStopping = false;

  constructor(
    private readonly config: TeamConfig,
    private readonly stateDirectory: string,
  ) {}

  get(name: string): Promise<Bot> {
    const bot = this.opened.get(name) ?? this.open(name);
    this.opened.set(name, bot);
    return bot;
  }

  async stopFetching(): Promise<void> {
    this.isStopping = true;
    for (const bot of await this.all()) bot.stopFetching();
  }

  async close(): Promise<void> {
    for (const bot of await this.all()) await bot.close();
  }

  private async open(name: string): Promise<Bot> {
    const { config, stateDirectory } = this;
    const repository = config.repos.get(name) as RepositoryConfig;
    try {
      const bot = await openRemote({
        url: repository.url,
        stateDirectory,
        protectedBranches: repository.protected,
        unattended: true,
        roles: rolesIn(config, repository),
      });
      if (this.isStopping) bot.stopFetching();
      return bot;
    } catch (error) {
      // Do not cache the failure: its cause may be fixed by the next message.
      this.opened.delete(name);
      throw error;
    }
  }

  private async all(): Promise<Bot[]> {
    return (await Promise.allSettled(this.opened.values())).flatMap((bot) =>
      bot.status === 'fulfilled' ? bot.value : [],
    );
  }
}
