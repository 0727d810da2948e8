import { readCommits, treeOf } from '../../git/commits.js';
import { refsContaining } from '../../git/contains.js';
import { isBranch, isTracking, type ObjectId, type RefName, shortName } from '../../git/names.js';
import { branchesHeldElsewhere } from '../../git/worktrees.js';
import type { IntentName } from '../../language/intent.js';
import { type Branch, branchOf } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { joined, notHonoured } from '../../text/phrases.js';
import type { Outcome } from '../recipe.js';
import { moveBranch } from './move-branch.js';
import { commitsToReplay, type Replayed, replay } from './replay.js';
import { branchesAt, branchesToUpdate, isUpdateRefsSet, LEAVE_BRANCHES } from './update-refs.js';

const ALONG = 'move-along';
const AMENDING: readonly IntentName[] = ['amend', 'reword', 'remove_file_from_commit'];

type Rewritten = Replayed['rewritten'];
type Labels = Pick<Outcome, 'offers' | 'commands'>;

/**
 * Deals with the other branches and tags that hold commits which `line` has just had rewritten: moves those that
 * `rebase.updateRefs` asks for, names the rest, and offers to move the branches along. Spread the result last into the
 * outcome, as it may void its commands.
 *
 * `picked` is for a request whose commands are one `git rebase`: the commits on its to-do list.
 */
export async function labelsLeftBehind(
  context: Context,
  line: Branch,
  rewritten: Rewritten,
  picked?: ReadonlySet<ObjectId>,
): Promise<Labels> {
  const updated = await updateBranches(context, line, rewritten, picked);
  const left = await nameOrMoveAlong(context, line, rewritten);
  const offers = [...(left.offers ?? []), ...(updated.offers ?? [])];
  const dropsEmpty = await applyBackendWouldDrop(context, [...(picked ?? rewritten.keys())]);
  if (dropsEmpty && picked)
    context.report.note(notHonoured('rebase.backend', 'empty commits stay, where its apply backend would drop them.'));
  return { ...updated, ...left, ...(offers.length > 0 && { offers }), ...(dropsEmpty && { commands: undefined }) };
}

async function updateBranches(
  context: Context,
  line: Branch,
  rewritten: Rewritten,
  picked: ReadonlySet<ObjectId> | undefined,
): Promise<Labels> {
  if (!isUpdateRefsSet(context)) return {};
  const range = new Set([...(picked ?? rewritten.keys())].filter((id) => rewritten.get(id) !== id));
  const movable = picked ? range : await movableInEdit(context, line, range, rewritten);
  const branches = await branchesToUpdate(context, line, movable);
  const pointedInside = branchesAt(context, line, range);
  for (const branch of branches) {
    const other = branchOf(context.draft, branch);
    await moveBranch(context, other, rewritten.get(other.tip as ObjectId) ?? other.tip);
  }
  // Run by hand, the commands of a history edit would move some of the branches, and a rebase all that it may.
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
  { intent, repository }: Context,
  line: Branch,
  range: ReadonlySet<ObjectId>,
  rewritten: Rewritten,
): Promise<Set<ObjectId>> {
  // `git commit --amend` is no rebase.
  if (AMENDING.includes(intent.name) && range.size === 1 && line.tip && range.has(line.tip)) return new Set();
  const movable = new Set([...range].filter((id) => rewritten.get(id)));
  if (intent.name !== 'squash') return movable;
  // A branch in the middle of a squash has no commit in the result, and must not gain the work that came after it.
  const commits = await readCommits(repository, [...range]);
  const oldest = commits.find(({ parents }) => !range.has(parents[0] as ObjectId));
  const squashed = oldest && rewritten.get(oldest.id);
  for (const { id, parents } of commits) if (rewritten.get(id) === squashed) movable.delete(parents[0] as ObjectId);
  return movable;
}

async function applyBackendWouldDrop({ draft, repository }: Context, ids: readonly ObjectId[]): Promise<boolean> {
  if (draft.hosted || draft.config.get('rebase.backend') !== 'apply') return false;
  for (const { tree, parents } of await readCommits(repository, ids))
    if (parents.length === 1 && tree === (await treeOf(repository, parents[0]))) return true;
  return false;
}

async function nameOrMoveAlong(context: Context, line: Branch, rewritten: Rewritten): Promise<Labels> {
  const { draft, report } = context;
  const left = await holders(
    context,
    line,
    [...rewritten].filter(([old, now]) => old !== now).map(([old]) => old),
  );
  // The remote's own protected branches hold shared history, which is not ours to move.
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

  const become = new Map(rewritten);
  for (const branch of branches) {
    const other = branchOf(draft, branch);
    const own = await commitsToReplay(context, [other.tip as ObjectId], [...become.keys()]);
    const replayed = await replay(context, {
      steps: own.map((commit) => ({ commit })),
      onto: become,
      names: { ours: line.name, theirs: other.name },
    });
    for (const [old, now] of replayed.rewritten) become.set(old, now);
    await moveBranch(context, other, become.get(other.tip as ObjectId) ?? other.tip);
  }
  report.note(`Moved along to the new commits: ${names}`);
  return draft.hosted ? {} : { commands: undefined };
}

async function holders(
  { draft, repository }: Context,
  line: Branch,
  replaced: readonly ObjectId[],
): Promise<RefName[]> {
  const set = new Set(replaced);
  // Whatever holds any of them holds one of the oldest.
  const oldest = (await readCommits(repository, replaced)).filter(({ parents }) => !parents.some((id) => set.has(id)));
  const untouched = [...draft.refs].filter(
    ([ref, id]) => ref !== line.ref && !isTracking(ref) && id === draft.originalRefs.get(ref),
  );
  return refsContaining(
    repository,
    untouched,
    oldest.map(({ id }) => id),
  );
}
