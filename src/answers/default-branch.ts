import { branchRef, type RefName } from '../git/names.js';
import type { Draft } from '../workspace/view/draft.js';

/** The default branch: the local one, or else its remote-tracking branch. */
export function defaultBranchOf(draft: Draft): RefName | undefined {
  const remote = draft.remotes.usual;
  const declared = remote && draft.remotes.defaultBranch(remote);
  const candidates = declared
    ? [declared, draft.remotes.branch(remote, declared).tracking]
    : ['main', 'master', 'trunk'].map(branchRef);
  return candidates.find((ref) => draft.refs.has(ref));
}
