import type { Forge } from '../../forge/forge.js';
import type { NetworkOptions } from '../../git/network.js';
import type { Repository } from '../../git/repository.js';
import type { Journal } from '../../journal/journal.js';

/** What the user has yet to hear about interrupted operations: the latest word on each, by its number. */
export type Notices = Map<number, string>;

/** Where an apply happens. Whoever hands one over holds the journal's lock. */
export interface Site {
  repository: Repository;
  journal: Journal;
  hosted: boolean;
  /** Tells the worktrees that share a journal apart. */
  worktree: string;
  network: NetworkOptions;
  forge: Forge | undefined;
  notices: Notices;
}
