import type { RequestName, RequestStep } from '../specs/specs.js';

/** What is known about the repository and the conversation. All of it is optional: words alone can be understood. */
export interface LanguageContext {
  /** Short names, remote-tracking ones included: main, origin/main. */
  branches?: readonly string[];
  tags?: readonly string[];
  remotes?: readonly string[];
  /** The tracked files, as paths from the root of the repository. */
  files?: readonly string[];
  /** The tracked files that have uncommitted changes. */
  changed?: readonly string[];
  untracked?: readonly string[];
  /** The subjects of recent commits. */
  subjects?: readonly string[];
  /** Who wrote them. */
  authors?: readonly string[];
  /** Newest first, by what the user called them. One with no name is empty. */
  stashes?: readonly string[];
  currentBranch?: string;
  inProgress?: 'merge' | 'rebase' | 'cherry_pick' | 'revert' | 'bisect';
  /** The step whose preview or question is waiting, which a follow-up may change. */
  pending?: RequestStep;
  /** A commit has just been shown, so that "revert it" means that commit and not the last operation. */
  commitDiscussed?: boolean;
  now?: Date;
}

/** What the user wants left alone, where the request has no argument to say so. Its plan is held to this. */
export interface Spared {
  files?: string[];
  names?: string[];
  remote?: boolean;
}

/** Some of the user's words, and what they were taken for. */
export interface Gloss {
  words: string;
  meaning: string;
  /** The words hold something back. */
  limits?: true;
}

/** One way to read a request. */
export interface Reading {
  steps: RequestStep[];
  /** How likely it is, going by the words alone. */
  probability: number;
  /** Its first step is the pending one, as the words change it. */
  revises?: boolean;
  /** Words that limit it and that no argument can hold. They must be put to the user. */
  unclear: string[];
  spared?: Spared;
  /** Words for files that mean all that fit, such as "the screenshots". */
  groups?: string[];
  /** A pull request that the words gave to a step that takes none. */
  strayPullRequest?: { step: number; number: number; url?: string; target?: string };
  glosses?: Gloss[];
}

/** `yes` is only an unqualified approval, in exactly the words of data/approvals.txt. `agree` is anything like one. */
export type Says = 'yes' | 'agree' | 'cancel' | 'why' | 'thanks';

export type Understanding =
  /** `readings` are the likeliest first, and `names` every request by how likely the first step is to be it. */
  | { kind: 'request'; readings: [Reading, ...Reading[]]; names: RequestName[] }
  /** Talk about the conversation itself. */
  | { kind: 'talk'; says: Says }
  | { kind: 'unreadable'; cause: 'empty' | 'too_long' | 'other_language' };

/** One line of `mulligan understand`. */
export interface Guess {
  intent: RequestName;
  alternatives: RequestName[];
}

/** `titles` are the subjects of commits and stashes, with their authors. `all` adds the files. */
export type ListsNeeded = 'none' | 'titles' | 'all';
