import type { RefName } from '../git/names.js';
import { HOSTED_REMOTE } from '../plan/plan.js';
import { type Branch, branchOf } from '../resolvers/branches.js';
import type { Context } from '../resolvers/context.js';
import { RefusalWithOffers } from '../resolvers/questions.js';
import { Refusal } from '../text/problem.js';
import type { Draft } from '../workspace/view/draft.js';

/** The remote's copy of a branch as last fetched: its upstream, or else the branch of the same name. */
export function remoteCopyOf({ draft }: Context, branch: Branch, remote?: string): Branch {
  if (!draft.workingCopy)
    throw new Refusal(
      'I see only what has been pushed, so I cannot compare it with your computer.',
      'Run `git diff @{upstream}` in your checkout.',
    );
  const tracked = branch.ref && draft.upstream(branch.ref);
  const name = remote ?? draft.remotes.usual;
  const sameName = branch.ref && name ? draft.remotes.branch(name, branch.ref) : undefined;
  const copy = tracked && (!remote || tracked.remote === remote) ? tracked : sameName;
  if (copy && draft.refs.has(copy.tracking)) return branchOf(draft, copy.tracking);
  throw new RefusalWithOffers(
    `I know of no copy of ${branch.name} on ${remote ?? 'a remote'} to compare it with.`,
    'Push it first, or name a branch to compare with.',
    [{ label: 'List the remote branches', instead: [{ name: 'list_branches', args: { where: 'remote' } }] }],
  );
}

/** A branch is compared with its upstream. A hosted one is its own upstream, so with the default branch. */
export function usualComparison(draft: Draft, branch: RefName): RefName | undefined {
  return draft.hosted ? draft.remotes.defaultBranch(HOSTED_REMOTE) : draft.upstream(branch)?.tracking;
}
