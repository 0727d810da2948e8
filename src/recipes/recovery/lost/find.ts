import type { ObjectId, RefName } from '../../../git/names.js';
import type { Context } from '../../../resolvers/context.js';
import type { Move } from '../../../resolvers/moves.js';
import type { Pinned } from './pinned.js';

/** Something that may be what the user has lost. */
export interface Find {
  kind: 'branch' | 'commits' | 'stash' | 'tag';
  id: ObjectId;
  /** What a branch or tag was called; a stash's message. */
  name?: string;
  /** The branch that commits were taken off. */
  takenFrom?: RefName;
  /** When it was last seen, in seconds since 1970. */
  time: number;
  /** To follow its description: "left behind when you reset to HEAD~2". */
  how: string;
  /** It shows only that such a thing existed, not that the user had it and lost it. */
  isHearsay?: boolean;
}

export interface Search extends Context {
  /** HEAD's reflog, newest first. Empty in a hosted clone. */
  headLog: readonly Move[];
  pinned: readonly Pinned[];
}

/** One place to look. It need not check that its finds are really gone: `findLost` does that for all of them. */
export type Source = (search: Search) => Promise<Find[]>;
