import { branchRef, type RefName } from '../git/names.js';
import type { Draft } from '../workspace/view/draft.js';

/** The default branch: our own copy of it, or failing that the remote's. */
export function trunkOf(draft: Draft): RefName | undefined {
  const remote = draft.remotes.usual;
  const declared = remote && draft.remotes.defaultBranch(remote);
  const candidates = declared
    ? [declared, draft.remotes.branch(remote, declared).tracking]
    : ['main', 'master', 'trunk'].map(branchRef);
  return candidates.find((ref) => draft.refs.has(ref));
}
