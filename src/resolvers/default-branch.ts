import type { ObjectId, RefName } from '../git/names.js';
import type { BranchWithCommits } from './branches.js';
import type { Context } from './context.js';

export function defaultBranch({ draft }: Context): RefName | undefined {
  const remote = draft.remotes.usual;
  return (
    (remote ? draft.remotes.defaultBranch(remote) : undefined) ??
    (['refs/heads/main', 'refs/heads/master'] as RefName[]).find((ref) => draft.refs.has(ref))
  );
}

/** Where a branch's own commits begin: at the default branch, or for that branch itself, at what is pushed of it. */
export function defaultBranchTips(context: Context, branch: BranchWithCommits): (ObjectId | undefined)[] {
  const { draft } = context;
  const [remote, trunk] = [draft.remotes.usual, defaultBranch(context)];
  if (!trunk) return [];
  const copies = [trunk, remote && draft.remotes.branch(remote, trunk).tracking].filter(
    (ref) => ref && ref !== branch.ref,
  ) as RefName[];
  const tips = copies.map((ref) => draft.refs.get(ref));
  return branch.ref === trunk && tips.includes(branch.tip) ? [] : tips;
}
