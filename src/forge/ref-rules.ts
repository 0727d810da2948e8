/** `rewrite` is an update that is no fast-forward. */
export type RefAction = 'create' | 'update' | 'rewrite' | 'delete';

export interface PushedFile {
  path: string;
  /** In bytes. Null where the commit deletes it. */
  size: number | null;
}

/** A rule with a pattern in the host's own syntax, so the code for that host supplies the matcher. */
interface Requirement<Subject> {
  /** Reads after "must": `start with "fix"`. */
  must: string;
  /** Undefined where only the host can tell. */
  accepts(subject: Subject): boolean | undefined;
}

/** One thing for which the host refuses a push. */
export type Limit =
  /** Nothing can change the ref, not even a pull request. */
  | { kind: 'locked' }
  /** Only chosen people may do `action`, and our credential is not one of them, or may not be (`isCertain`). */
  | { kind: 'reserved'; action: RefAction; isCertain: boolean }
  /** The commit that it is set to must have passed checks on the host. */
  | { kind: 'checks'; actions: RefAction[] }
  | { kind: 'signed' }
  | { kind: 'linear' }
  /** A pattern for the name of a new ref. */
  | ({ kind: 'name' } & Requirement<string>)
  | ({ kind: 'message' | 'author' | 'committer' } & Requirement<string>)
  | ({ kind: 'file' } & Requirement<PushedFile>)
  /** A rule that only the host can apply, by the host's name for it. */
  | { kind: 'other'; name: string };

/** What a host asks of one branch or tag. */
export interface RefRules {
  /** A branch that must not be rewritten or deleted. True too where its rules could not be read. */
  isProtected: boolean;
  /** Changes must arrive by pull request, whether or not our credential could bypass that. */
  needsPullRequest: boolean;
  limits: readonly Limit[];
  /** Why some of the rules could not be read, as a sentence. */
  unreadable?: string;
}

export const NO_RULES: RefRules = { isProtected: false, needsPullRequest: false, limits: [] };

/** Rules only add up: none lifts another. */
export const combined = (all: readonly Partial<RefRules>[]): RefRules => ({
  isProtected: all.some(({ isProtected }) => isProtected),
  needsPullRequest: all.some(({ needsPullRequest }) => needsPullRequest),
  limits: all.flatMap(({ limits = [] }) => limits),
});
