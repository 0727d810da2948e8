import { type Branch, branchOf } from '../resolvers/branches.js';
import type { Context } from '../resolvers/context.js';
import { RefusalWithOffers } from '../resolvers/questions.js';
import { Refusal } from '../text/problem.js';

/** The remote's copy of a branch as last fetched: its upstream, or else the branch of the same name. */
export function remoteCopyOf({ draft }: Context, line: Branch, remote?: string): Branch {
  if (draft.hosted)
    throw new Refusal(
      'I see only what has been pushed, so I cannot compare it with your computer.',
      'Run `git diff @{upstream}` in your checkout.',
    );
  const tracked = line.ref && draft.upstream(line.ref);
  const name = remote ?? draft.remotes.usual;
  const sameName = line.ref && name ? draft.remotes.branch(name, line.ref) : undefined;
  const copy = tracked && (!remote || tracked.remote === remote) ? tracked : sameName;
  if (copy && draft.refs.has(copy.tracking)) return branchOf(draft, copy.tracking);
  throw new RefusalWithOffers(
    `I know of no copy of ${line.name} on ${remote ?? 'a remote'} to compare it with.`,
    'Push it first, or name a branch to compare with.',
    [{ label: 'List the remote branches', instead: [{ name: 'list_branches', where: 'remote' }] }],
  );
}
