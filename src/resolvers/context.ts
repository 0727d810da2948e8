import type { Forge } from '../forge/forge.js';
import type { ObjectId, RefName } from '../git/names.js';
import type { Repository } from '../git/repository.js';
import type { NetworkOptions } from '../git/transfer.js';
import type { Journal } from '../journal/journal.js';
import type { Mention } from '../reply/spans.js';
import type { Draft } from '../workspace/view/draft.js';

export interface Person {
  /** Stable and unique: a key of the config's `people`, or an email. */
  id: string;
  name: string;
  /** The first one signs new commits; all of them count as "my". */
  emails: readonly string[];
}

export type Verdict = 'good' | 'bad' | 'skip';

/** Judges a commit that is checked out in `folder`. */
export type CommitTest = (folder: string, commit: string) => Promise<Verdict>;

/** A search for the first bad commit. */
export interface Bisection {
  good: ObjectId[];
  bad: ObjectId;
  skipped: ObjectId[];
  trying?: ObjectId;
  /** Where it began. */
  branch?: RefName;
}

/** What "it" and "this branch" mean in a conversation. */
export interface Discussed {
  branch?: RefName;
  commit?: ObjectId;
  bisection?: Bisection;
}

/** What a request has to say besides its result. Resolvers add to it as handlers do, so it is passed along, as the draft is. */
export class Report {
  /** What was assumed or is worth knowing, shown under the summary. */
  readonly notes: string[] = [];
  /** The sides taken in conflicts so far; `unscripted` for one that no option of git's would settle the same way. */
  readonly sidesTaken = new Set<'ours' | 'theirs' | 'unscripted'>();
  /** Starts as the conversation has it, and is kept unless the request fails. */
  readonly discussed: Discussed;

  /** Paths, people and pull requests that the reply names. Commits and refs are known from the repository. */
  readonly mentions: Mention[] = [];

  constructor(discussed: Discussed = {}) {
    this.discussed = { ...discussed };
  }

  mention(mention: Mention): void {
    this.mentions.push(mention);
  }

  note(...sentences: string[]): void {
    this.notes.push(...sentences.filter((sentence) => !this.notes.includes(sentence)));
  }
}

/** All that a handler is given besides its arguments. It writes to `draft` and `report`, and only reads the rest. */
export interface Context {
  draft: Draft;
  report: Report;
  repository: Repository;
  person: Person;
  /** The user's answers to earlier questions about this same request; see `decide`. */
  decisions: Readonly<Record<string, string>>;
  conversation: string;
  journal: Journal;
  worktree: string;
  network: NetworkOptions;
  /** The host behind the usual remote, where it is GitHub and we have a credential for it. */
  forge?: Forge;
  /** Only ever from a terminal's own command line. */
  test?: CommitTest;
}

export function isOwnEmail({ person }: Pick<Context, 'person'>, email: string): boolean {
  return person.emails.some((own) => own.toLowerCase() === email.toLowerCase());
}
