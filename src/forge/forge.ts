import type { ObjectId, RefName } from '../git/names.js';
import type { Environment } from '../git/process.js';
import type { RefRules } from './ref-rules.js';

export interface PullRequest {
  number: number;
  title: string;
  url: string;
  state: 'open' | 'closed' | 'merged';
  /** Short branch names. */
  head: string;
  base: string;
  headCommit: ObjectId;
  /** Its branch is in another repository, so we can read it as refs/pull/N/head but not push to it. */
  isFromFork: boolean;
  /** Once merged: the merge commit, the squashed commit, or the newest of the rebased ones. */
  mergeCommit: ObjectId | null;
}

export interface NewPullRequest {
  head: string;
  base: string;
  title: string;
  body: string;
}

/** One change to a branch, as the host recorded it. */
export interface Activity {
  ref: RefName;
  from: ObjectId | null;
  to: ObjectId | null;
  isForced: boolean;
  /** Milliseconds since 1970. */
  at: number;
  actor: string | null;
}

/** What a git host knows beyond git. A call that fails rejects with a `Problem` that holds no credential. */
export interface Forge {
  /** Lets git use the same credential, for this repository's address alone. */
  gitEnvironment(): Promise<Environment>;
  /** The branch need not exist. Never rejects. */
  rulesOf(branch: string): Promise<RefRules>;
  /** In the order given. Never rejects. */
  rulesOfTags(tags: readonly string[]): Promise<RefRules[]>;
  /** Null where there is none of that number. */
  pullRequest(number: number): Promise<PullRequest | null>;
  /** Oldest first, as they are on its own branch. */
  commitsOf(number: number): Promise<{ id: ObjectId; message: string }[]>;
  /** Those of this repository's branch `head`, or those into `base`; newest first. */
  pullRequests(filter: { head?: string; base?: string; state: 'open' | 'all' }): Promise<PullRequest[]>;
  /** Opens it, or where one is open already for that head and base, gives that one. */
  openPullRequest(proposal: NewPullRequest): Promise<PullRequest>;
  closePullRequest(number: number): Promise<void>;
  /** Newest first, for one branch or all, back to `since` (milliseconds). */
  activity(filter: { ref?: RefName; since: number }): Promise<Activity[]>;
  /** Whether a pasted web address is in this repository. */
  owns(url: string): boolean;
}
