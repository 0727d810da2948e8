import type { Details, Intent, IntentName } from './intent.js';

/** What is known about the repository and the conversation. All of it is optional: words alone can be understood. */
export interface LanguageContext {
  /** Short names, remote-tracking ones included: main, origin/main. */
  branches?: readonly string[];
  tags?: readonly string[];
  remotes?: readonly string[];
  /** Paths from the root of the repository. */
  files?: readonly string[];
  /** The subjects of recent commits. */
  subjects?: readonly string[];
  /** What the user called their stashes. */
  stashes?: readonly string[];
  currentBranch?: string;
  inProgress?: 'merge' | 'rebase' | 'cherry_pick' | 'revert' | 'bisect';
  /** The request whose preview or question is waiting, which a follow-up may change. */
  pending?: Intent;
  /** A commit has just been shown, so that "revert it" means that commit and not the last operation. */
  commitDiscussed?: boolean;
  now?: Date;
}

export type Understanding =
  | {
      kind: 'request';
      /** The best reading: one Intent for each step, in order. */
      steps: [Intent, ...Intent[]];
      /** Other readings of the first step, best first. */
      alternatives: Intent[];
      /** It uses some word of git's, so even if it is unsupported, the alternatives may be near. */
      isAboutGit?: boolean;
      /** False when the readings should be offered as choices. */
      sure: boolean;
      /** Phrases that limit the request and that no detail captures. They must be put to the user. */
      unclear: string[];
      /** The same, were the first step one of the alternatives. */
      unclearAs?: (name: IntentName) => string[];
    }
  /** A change to the pending request: "make it three". */
  | { kind: 'follow_up'; details: Details; unclear?: string[] }
  /** Talk about the conversation itself. `yes` is only an unqualified approval. */
  | { kind: 'talk'; says: 'yes' | 'no' | 'why' | 'thanks' }
  | { kind: 'unreadable'; cause: 'empty' | 'too_long' | 'other_language' };

/** One line of `mulligan understand`. */
export interface Guess {
  intent: IntentName;
  alternatives: IntentName[];
}
