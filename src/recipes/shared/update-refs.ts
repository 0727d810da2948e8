import { isBranch, type ObjectId, type RefName } from '../../git/names.js';
import { branchesHeldElsewhere } from '../../git/worktrees.js';
import type { Branch } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import type { Offer } from '../../resolvers/questions.js';

const UPDATE = 'update-refs';

export const LEAVE_BRANCHES: Offer = {
  label: 'Leave the other branches where they are',
  decisions: { [UPDATE]: 'no' },
};

/** The user's git settings. A hosted clone has only the server's, which must not move the remote's branches. */
export const userConfig = ({ draft }: Context): Context['draft']['config'] | undefined =>
  draft.hosted ? undefined : draft.config;

export const isUpdateRefsSet = (context: Context): boolean => userConfig(context)?.flag('rebase.updaterefs') ?? false;

/** The other branches that point at one of these commits. */
export function branchesAt({ draft }: Context, branch: Pick<Branch, 'ref'>, commits: ReadonlySet<ObjectId>): RefName[] {
  return [...draft.refs].flatMap(([ref, id]) => (isBranch(ref) && ref !== branch.ref && commits.has(id) ? ref : []));
}

/**
 * The branches that `rebase.updateRefs` takes along when these commits are rewritten. One that an earlier step of the
 * same request put there, as a backup for instance, is meant to stay.
 */
export async function branchesToUpdate(
  context: Context,
  branch: Pick<Branch, 'ref'>,
  commits: ReadonlySet<ObjectId>,
): Promise<RefName[]> {
  const { draft, repository, decisions } = context;
  if (!isUpdateRefsSet(context) || decisions[UPDATE] === 'no') return [];
  const branches = branchesAt(context, branch, commits).filter(
    (ref) => draft.refs.get(ref) === draft.originalRefs.get(ref),
  );
  if (branches.length === 0) return [];
  const held = await branchesHeldElsewhere(repository);
  return branches.filter((ref) => !held.has(ref));
}
