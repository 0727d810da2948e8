import type { Forge } from '../../forge/forge.js';
import type { Repository } from '../../git/repository.js';
import type { NetworkOptions } from '../../git/transfer.js';
import type { Journal } from '../../journal/journal.js';

/** Messages to put at the top of the next reply, keyed by operation number or topic so that the latest wins. */
export type Notices = Map<number | 'missed URLs' | 'journal' | 'clone', string>;

/** What apply needs from a workspace. Whoever passes one must hold the journal's lock. */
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
