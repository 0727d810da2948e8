import type { Forge } from '../forge/forge.js';
import type { NetworkOptions, Progress } from '../git/transfer.js';
import type { Journal } from '../journal/journal.js';
import type { Plan } from '../plan/plan.js';
import type { Refusal } from '../text/problem.js';
import type { Applied, RequestedBy } from './apply/apply.js';
import type { Notices } from './apply/locked-workspace.js';
import type { Draft } from './view/draft.js';

export type OnProgress = ((progress: Progress) => void) | undefined;

export interface WorkspaceOptions {
  /** How long pins and journal entries last. */
  keepDays: number;
  /** Where GITHUB_TOKEN and the like are read from. */
  variables: NodeJS.ProcessEnv;
}

/** How recent a fetch must be. Queued messages share a fetch, or its failure, if it began after they arrived. */
export interface Freshness {
  /** When the message arrived, by `performance.now`. */
  since: number;
  /** An approval always fetches anew, to be checked against the remote as it is now. It shares only a failure. */
  isApproval: boolean;
}

export interface Workspace {
  readonly hosted: boolean;
  readonly journal: Journal;
  /** Set where this user cannot write: the refusal to give for any change. */
  readonly readOnly?: Refusal;
  /** Tells the worktrees that share a journal apart. */
  readonly worktree: string;
  /** Messages for the next reply. The bot clears them once it has shown them. */
  readonly notices: Notices;
  /** Settles interrupted operations, lets old records expire and, if hosted, fetches. */
  catchUp(onProgress: OnProgress, wanted?: Freshness): Promise<void>;
  /** Only if hosted. True if the clone was damaged, in which case the next `catchUp` makes a new one. */
  setAsideIfDamaged?(): Promise<boolean>;
  /** Only if hosted. Drops every fetch, now and from now on. */
  stopFetching?(): void;
  /** Only if hosted: a view with nothing in it, which needs neither the remote nor the clone. */
  emptyDraft?(): Promise<Draft>;
  /** How to reach the remote, for a recipe that must look at it first. */
  network(onProgress: OnProgress): NetworkOptions;
  /** GitHub, where the usual remote is there and we have a credential for it. */
  forge(draft: Draft): Forge | undefined;
  /** A fresh view. Null only for a hosted clone that has yet to be made. */
  draft(): Promise<Draft | null>;
  apply(plan: Plan, requestedBy: RequestedBy, onProgress: OnProgress): Promise<Applied>;
  close(): void;
}
