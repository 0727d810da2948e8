import type { ObjectId, RefName } from '../git/names.js';
import type { CommitMaking, HookCall } from './hooks.js';
import { changesIn, splitRemoteRefKey, type Transition } from './state.js';

export interface NewCommit extends CommitMaking {
  id: ObjectId;
}

export interface NewTag {
  id: ObjectId;
  /** Whether to sign the tag at approval. */
  signs: boolean;
}

/** How a plan relates to an earlier operation, which is named by its number. */
export interface Link {
  /** `continue`: this plan goes on with a merge or rebase that the earlier operation left paused. */
  kind: 'undo' | 'redo' | 'continue';
  operation: number;
}

export interface Plan extends Transition {
  /** Lower case and imperative: "take the last 2 commits off main". */
  summary: string;
  /** Parents before children. */
  newCommits: NewCommit[];
  /** Annotated tags only; a lightweight tag is just a ref. */
  newTags: NewTag[];
  hookCalls: HookCall[];
  /** Each commit that is rewritten, with the one that takes its place. */
  rewritten: [old: ObjectId, now: ObjectId][];
  links: Link[];
  /** Operations whose pins and journal entries it erases. Such a plan cannot be undone. */
  forgets?: number[] | 'all';
}

export interface RefMove {
  name: RefName;
  from: ObjectId | null;
  to: ObjectId | null;
  remote?: string;
}

/** The one remote of a hosted clone. */
export const HOSTED_REMOTE = 'origin';

/** Every ref that moves, here or on a remote. A remote with several push URLs is listed once, by the first that moves. */
export function refMoves(transition: Transition, hosted: boolean): RefMove[] {
  const own = changesIn(transition, 'refs').map(({ key, from, to }) => ({ name: key, from, to }));
  const pushed = new Map<string, RefMove>();
  for (const { key, from, to } of changesIn(transition, 'remoteRefs')) {
    const { remote, ref } = splitRemoteRefKey(key);
    if (!pushed.has(`${remote}:${ref}`)) pushed.set(`${remote}:${ref}`, { name: ref, from, to, remote });
  }
  return [...(hosted ? own.map((move) => ({ ...move, remote: HOSTED_REMOTE })) : own), ...pushed.values()];
}
