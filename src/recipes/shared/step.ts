import { type Commit, messageBytes, type Signature } from '../../git/commits.js';
import type { ObjectId } from '../../git/names.js';
import type { CommitHook } from '../../plan/plan.js';

/** What a replay does with one commit. */
export interface Step {
  commit: Commit;
  /** `pick` by default. `squash` folds the commit into the one made just before it. */
  action?: 'pick' | 'revert' | 'squash' | 'drop';
  /** Stands in for the commit's own tree. */
  tree?: ObjectId;
  /** `tree` is the result as it stands, whatever has changed under the commit's parents. */
  isSnapshot?: boolean;
  /** Stands in for its first parent's tree, as what the change is measured from. */
  base?: ObjectId;
  message?: Buffer;
  author?: Signature;
  hooks?: CommitHook[];
}

export function revertMessage({ id, subject, parents }: Commit, mainline = 1): Buffer {
  const against = parents.length > 1 ? `, reversing\nchanges made to ${parents[mainline - 1]}` : '';
  return messageBytes(`Revert "${subject}"\n\nThis reverts commit ${id}${against}.`);
}
