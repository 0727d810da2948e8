import { readCommits, treeOf } from '../../git/commits.js';
import { refsContaining } from '../../git/contains.js';
import { isBranch, isTracking, type ObjectId, type RefName, shortName } from '../../git/names.js';
import { branchesHeldElsewhere } from '../../git/worktrees.js';
import { type Branch, branchOf } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { joined, notHonoured } from '../../text/phrases.js';
import type { Outcome } from '../recipe.js';
import { moveBranch } from './move-branch.js';
import { commitsToReplay, type Replayed, replay } from './replay.js';
import { branchesAt, branchesToUpdate, isUpdateRefsSet, LEAVE_BRANCHES, userConfig } from './update-refs.js';

const ALONG = 'move-along';

/** The history edits for which `rebase.updateRefs` moves fewer branches than for a rebase. */
export type EditKind = 'amend' | 'squash';

type Rewritten = Replayed['rewritten'];
type Additions = Pick<Outcome, 'offers' | 'commands'>;

/**
 * Deals with the other branches and tags that hold commits which `branch` has just had rewritten: moves those that
 * `rebase.updateRefs` asks for, names the rest, and offers to move the branches along. Spread the result last into the
 * outcome, as it unsets `commands` where they would not move the same branches.
 *
 * `picked` is for a request whose commands are one `git rebase`: the commits on its to-do list.
 */
export async function handleOtherRefs(
  context: Context,
  branch: Branch,
  rewritten: Rewritten,
  picked?: ReadonlySet<ObjectId>,
  kind?: EditKind,
): Promise<Additions> {
  const updated = await updateBranches(context, branch, rewritten, picked, kind);
  const left = await nameOrMoveAlong(context, branch, rewritten);
  const offers = [...(left.offers ?? []), ...(updated.offers ?? [])];
  const dropsEmpty = await applyBackendWouldDrop(context, [...(picked ?? rewritten.keys())]);
  if (dropsEmpty && picked)
    context.report.note(notHonoured('rebase.backend', 'empty commits stay, where its apply backend would drop them.'));
  return { ...updated, ...left, ...(offers.length > 0 && { offers }), ...(dropsEmpty && { commands: undefined }) };
}

async function updateBranches(
  context: Context,
  branch: Branch,
  rewritten: Rewritten,
  picked: ReadonlySet<ObjectId> | undefined,
  kind: EditKind | undefined,
): Promise<Additions> {
  if (!isUpdateRefsSet(context)) return {};
  const range = new Set([...(picked ?? rewritten.keys())].filter((id) => rewritten.get(id) !== id));
  const movable = picked ? range : await movableInEdit(context, branch, range, rewritten, kind);
  const branches = await branchesToUpdate(context, branch, movable);
  const pointedInside = branchesAt(context, branch, range);
  for (const ref of branches) {
    const other = branchOf(context.draft, ref);
    await moveBranch(context, other, rewritten.get(other.tip as ObjectId) ?? other.tip);
  }
  // The commands shown must move the same branches. One rebase moves all that no worktree holds; an edit's commands
  // move only some.
  const held = await branchesHeldElsewhere(context.repository);
  const byGit = pointedInside.filter((ref) => !held.has(ref));
  const isSame = picked ? byGit.length === branches.length : movable.size === 0 || byGit.length === 0;
  if (branches.length > 0)
    context.report.note(
      `Moved to the new commits too, as rebase.updateRefs is set: ${joined(branches.map(shortName), 6)}`,
    );
  return { ...(branches.length > 0 && { offers: [LEAVE_BRANCHES] }), ...(!isSame && { commands: undefined }) };
}

/** Of the commits that a history edit replaced, those whose branches an interactive rebase would move. */
async function movableInEdit(
  { repository }: Context,
  branch: Branch,
  range: ReadonlySet<ObjectId>,
  rewritten: Rewritten,
  kind: EditKind | undefined,
): Promise<Set<ObjectId>> {
  // Amending the tip is `git commit --amend`, which moves no other branch.
  if (kind === 'amend' && range.size === 1 && branch.tip && range.has(branch.tip)) return new Set();
  const movable = new Set([...range].filter((id) => rewritten.get(id)));
  if (kind !== 'squash') return movable;
  // A branch in the middle of a squash has no commit in the result, and must not gain the work that came after it.
  const commits = await readCommits(repository, [...range]);
  const oldest = commits.find(({ parents }) => !range.has(parents[0] as ObjectId));
  const squashed = oldest && rewritten.get(oldest.id);
  for (const { id, parents } of commits) if (rewritten.get(id) === squashed) movable.delete(parents[0] as ObjectId);
  return movable;
}

async function applyBackendWouldDrop(context: Context, ids: readonly ObjectId[]): Promise<boolean> {
  const { repository } = context;
  if (userConfig(context)?.get('rebase.backend') !== 'apply') return false;
  for (const { tree, parents } of await readCommits(repository, ids))
    if (parents.length === 1 && tree === (await treeOf(repository, parents[0]))) return true;
  return false;
}

async function nameOrMoveAlong(context: Context, branch: Branch, rewritten: Rewritten): Promise<Additions> {
  const { draft, report } = context;
  const left = await refsOnOldCommits(
    context,
    branch,
    [...rewritten].filter(([old, now]) => old !== now).map(([old]) => old),
  );
  // Protected branches hold shared history, so they are never moved along.
  const branches = left.filter(
    (ref) => isBranch(ref) && !draft.remotes.names.some((remote) => draft.remotes.isProtected(remote, ref)),
  );
  const movesAlong = context.decisions[ALONG] === 'yes';
  const staying = left
    .filter((ref) => !movesAlong || !branches.includes(ref))
    .map((ref) => `${isBranch(ref) ? '' : 'the tag '}${shortName(ref)}`);
  if (staying.length > 0) report.note(`Left on the old commits: ${joined(staying, 6)}`);
  if (branches.length === 0) return {};
  const names = joined(branches.map(shortName));
  if (!movesAlong) return { offers: [{ label: `Move ${names} along too`, decisions: { [ALONG]: 'yes' } }] };

  const newIds = new Map(rewritten);
  for (const ref of branches) {
    const other = branchOf(draft, ref);
    const own = await commitsToReplay(context, [other.tip as ObjectId], [...newIds.keys()]);
    const replayed = await replay(context, {
      steps: own.map((commit) => ({ commit })),
      onto: newIds,
      names: { ours: branch.name, theirs: other.name },
    });
    for (const [old, now] of replayed.rewritten) newIds.set(old, now);
    await moveBranch(context, other, newIds.get(other.tip as ObjectId) ?? other.tip);
  }
  report.note(`Moved along to the new commits: ${names}`);
  return { commands: undefined };
}

async function refsOnOldCommits(
  { draft, repository }: Context,
  branch: Branch,
  replaced: readonly ObjectId[],
): Promise<RefName[]> {
  const set = new Set(replaced);
  // A ref that contains any replaced commit contains one of the oldest, so only those are looked up.
  const oldest = (await readCommits(repository, replaced)).filter(({ parents }) => !parents.some((id) => set.has(id)));
  const untouched = [...draft.refs].filter(
    ([ref, id]) => ref !== branch.ref && !isTracking(ref) && id === draft.originalRefs.get(ref),
  );
  return refsContaining(
    repository,
    untouched,
    oldest.map(({ id }) => id),
  );
}
