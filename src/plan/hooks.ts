import type { ObjectId } from '../git/names.js';

/** In the order that git runs them. */
export const COMMIT_HOOKS = [
  'pre-commit',
  'pre-merge-commit',
  'prepare-commit-msg',
  'commit-msg',
  'post-commit',
] as const;
export type CommitHook = (typeof COMMIT_HOOKS)[number];

/** How git would have made a commit, which decides its hooks and what they are told. */
export interface CommitMaking {
  hooks: CommitHook[];
  /** The commit that HEAD would be at, where that is not the first parent. */
  amends?: ObjectId;
  /** For prepare-commit-msg, where it is not `message`. */
  messageSource?: 'merge' | 'commit';
}

export const BY_COMMIT: CommitMaking = { hooks: ['pre-commit', 'prepare-commit-msg', 'commit-msg', 'post-commit'] };
export const BY_MERGE: CommitMaking = {
  hooks: ['pre-merge-commit', 'prepare-commit-msg', 'commit-msg'],
  messageSource: 'merge',
};
/** By a cherry-pick, a revert or a rebase. */
export const BY_PICK: CommitMaking = { hooks: ['prepare-commit-msg', 'post-commit'] };

export const OPERATION_HOOKS = ['pre-rebase', 'post-checkout', 'post-merge', 'post-rewrite'] as const;

/** A hook that belongs to no one commit. The input of post-rewrite is the plan's `rewritten`. */
export interface HookCall {
  name: (typeof OPERATION_HOOKS)[number];
  args: string[];
}
