import { type Commit, messageBytes, type Signature } from '../../git/commits.js';
import type { ObjectId } from '../../git/names.js';
import { gitIsAtLeast } from '../../git/version.js';
import { BY_COMMIT, BY_PICK, type CommitMaking } from '../../plan/hooks.js';

/** What a replay does with one commit. */
export interface ReplayStep {
  commit: Commit;
  /** `pick` by default. `squash` folds the commit into the one made just before it. */
  action?: 'pick' | 'revert' | 'squash' | 'drop';
  /** Stands in for the commit's own tree. */
  tree?: ObjectId;
  /** Use `tree` unmerged, even if the commit's parents have changed. */
  isSnapshot?: boolean;
  /** Stands in for its first parent's tree, as what the change is measured from. */
  base?: ObjectId;
  message?: Buffer;
  author?: Signature;
}

/** Which hooks a step runs: those of `git commit` if it edits the commit, those of a cherry-pick if it only copies it. */
export function hooksFor({ commit, action, tree, base, message, author, isSnapshot }: ReplayStep): CommitMaking {
  if (isSnapshot) return { hooks: [] };
  if (!(tree || message || author)) return BY_PICK;
  if (action === 'revert' || base) return BY_COMMIT;
  return { ...BY_COMMIT, amends: commit.id, messageSource: message ? undefined : 'commit' };
}

export async function revertMessage({ id, subject, parents }: Commit, mainline = 1): Promise<Buffer> {
  const reverted = (await gitIsAtLeast(43)) ? /^Revert ("(?!Revert ").*)/.exec(subject)?.[1] : undefined;
  const title = reverted ? `Reapply ${reverted}` : `Revert "${subject}"`;
  const against = parents.length > 1 ? `, reversing\nchanges made to ${parents[mainline - 1]}` : '';
  return messageBytes(`${title}\n\nThis reverts commit ${id}${against}.`);
}
