import type { ObjectId, RefName } from '../../../git/names.js';
import type { Context } from '../../../resolvers/context.js';
import type { Move } from '../../../resolvers/moves.js';
import type { PinnedOperation } from './pinned.js';
import type { Wanted } from './wanted.js';

/** Something that may be what the user has lost. */
export interface Candidate {
  kind: 'branch' | 'commits' | 'stash' | 'tag';
  id: ObjectId;
  /** What a branch or tag was called; a stash's message. */
  name?: string;
  /** The branch that commits were taken off. */
  takenFrom?: RefName;
  /** When it was last seen, in seconds since 1970. */
  time: number;
  /** Shown after its description: "left behind when you reset to HEAD~2". */
  how: string;
  /** Known only from a remote-tracking branch or a merge's message, so the user may never have had it. */
  isIndirect?: boolean;
}

export interface Search extends Context {
  wanted: Wanted;
  /** HEAD's reflog, newest first. Empty where there is no checkout. */
  headMoves: readonly Move[];
  pinned: readonly PinnedOperation[];
}

/** One place to look. It may give candidates that are not gone, since `findLost` checks that for all sources. */
export type Source = (search: Search) => Promise<Candidate[]>;

/** How git's message for a stash begins. It captures the branch. */
export const STASH_SUBJECT = /^(?:WIP on|On) (.*?): /;
