import type { Forge } from '../../forge/forge.js';
import type { Repository } from '../../git/repository.js';
import type { NetworkOptions } from '../../git/transfer.js';
import type { Journal } from '../../journal/journal.js';

/** What the user has yet to hear: the latest word on each interrupted operation, by its number, or on another matter. */
export type Notices = Map<number | 'missed URLs' | 'journal' | 'clone', string>;

/** Where an apply happens. Whoever hands one over holds the journal's lock. */
export interface LockedWorkspace {
  repository: Repository;
  journal: Journal;
  hosted: boolean;
  /** Tells the worktrees that share a journal apart. */
  worktree: string;
  network: NetworkOptions;
  forge: Forge | undefined;
  notices: Notices;
}
