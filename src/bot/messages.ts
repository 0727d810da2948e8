import type { Progress } from '../git/transfer.js';
import type { RefMove } from '../plan/plan.js';
import type { Block } from '../reply/blocks.js';
import type { CommitTest, Person } from '../resolvers/context.js';
import type { RequestName, StepInput } from '../specs/specs.js';

export type { Person, Progress, RefMove };

export type Input =
  /** Anything typed: a request, "yes", the number of a choice, a follow-up. */
  | { type: 'text'; text: string }
  /** A request without words. Its steps make one plan. */
  | { type: 'request'; steps: readonly StepInput[] }
  | { type: 'approve'; planId: string }
  | { type: 'cancel'; planId: string }
  /** Previews the undo of a plan that was carried out. */
  | { type: 'undo'; planId: string }
  /** Finds the first bad commit by a test, with no questions. `good` and `bad` are revisions. */
  | { type: 'bisect'; good: string; bad?: string; test: CommitTest }
  | { type: 'choose'; choiceId: string };

export interface Message {
  /** Messages with the same key share a pending plan, choices and "that". */
  conversation: string;
  /** Who is speaking. Without it, git's configured user. */
  person?: Person;
  input: Input;
  onProgress?: (progress: Progress) => void;
}

export interface Choice {
  /** Short and opaque; send it back as a `choose` input. */
  id: string;
  label: string;
  /** Words that pick this choice when sent as text. */
  request: string;
}

/** What a message did to a plan that was shown earlier, so that its preview can be brought up to date. */
export interface PlanUpdate {
  planId: string;
  /** `waiting`: approved, but not yet by everyone who must. `lapsed`: stale or expired. */
  state: 'applied' | 'waiting' | 'cancelled' | 'replaced' | 'lapsed';
  /** Ids of people. */
  approvers: string[];
}

/** What a previewed plan puts at stake. Mulligan keeps a copy of all of it, unless the plan cannot be undone. */
export interface PlanRisk {
  /** Commits that no branch, tag or HEAD will reach, those that a rewrite replaces included. */
  abandonedCommits: number;
  /** Other people's commits that a remote loses. */
  othersCommits: number;
  /** Files whose uncommitted content is overwritten or deleted. */
  lostFiles: number;
  /** A ref on a remote is deleted or force-pushed. */
  rewritesRemote: boolean;
  canUndo: boolean;
}

export interface Reply {
  kind: 'plan' | 'done' | 'answer' | 'question' | 'refusal' | 'error';
  intent: RequestName;
  blocks: Block[];
  /** On `plan` and `done`. */
  plan?: { id: string; refs: RefMove[]; commands: string[]; risk?: PlanRisk };
  /** The answers to a question, or next steps. */
  choices: Choice[];
  update?: PlanUpdate;
  /** It concerns only the speaker: they lack the right, or came second. */
  private?: true;
  /** It only explains the plan or question before it, which is still open. */
  keepsWaiting?: true;
  /** On the outcome of an operation. Give it to `markReported` once the conversation has it. */
  receipt?: string;
}

/** An operation that has ended without its conversation having heard how. */
export interface Unreported {
  conversation: string;
  receipt: string;
  reply(): Promise<Reply>;
}

/** A force-push to, or a deletion of, a protected branch. */
export interface Alarm {
  id: number;
  blocks: Block[];
  /** Previews putting it back, when sent as a `choose` input. */
  restoreChoiceId: string;
}

/** What a prompt and tab completion need. */
export interface Surroundings {
  /** The current branch, a short id when detached, or null on a hosted clone before a branch is chosen. */
  position: string | null;
  inProgress: string | null;
  branches: string[];
  tags: string[];
  files: string[];
}
