import type { PlatformName } from './chat.js';

export interface RepositoryConfig {
  url: string;
  /** As `slack:C0123` or `discord:9876`. */
  channels: readonly string[];
  protected: readonly string[];
  /** Keys of `people`, or "*" for everyone in those channels. */
  writers: readonly string[];
  maintainers: readonly string[];
  /** Whether its channels hear when a protected branch is force-pushed or deleted. */
  announce?: boolean;
  /** 0 turns the timer off. */
  fetchEveryMinutes?: number;
}

export type PersonConfig = { name: string; emails: readonly string[] } & Partial<Record<PlatformName, string>>;

export interface TeamConfig {
  repos: ReadonlyMap<string, RepositoryConfig>;
  people: ReadonlyMap<string, PersonConfig>;
}
