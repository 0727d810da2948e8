import { type Commit, type CommitFields, changesBetween, readCommit, readCommits, treeOf } from '../../git/commits.js';
import { listCommits } from '../../git/history.js';
import { mergeTrees, type Sides } from '../../git/merge.js';
import type { ObjectId } from '../../git/names.js';
import { entriesAt } from '../../git/trees.js';
import { LIMITS } from '../../limits.js';
import { describeCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { requireWithinLimit } from '../../resolvers/selection.js';
import { joined } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { type Pausable, pauseReplay } from '../conflict/pause.js';
import { type MergeAttempt, resolveOrAsk, type Side } from '../conflict/settle.js';
import type { Outcome } from '../recipe.js';
import { signatureFor } from './identity.js';
import { hooksFor, type ReplayStep, revertMessage } from './step.js';

const MOST_READ_AHEAD = 200;

export interface Replay {
  /** Parents before children. */
  steps: readonly ReplayStep[];
  /**
   * A commit (or null, for a new root) stacks the steps on it one after another, and a merge counts as its change
   * against its first parent. A map of old commits to new ones keeps the shape of the history instead: each commit
   * keeps its parents, or gets their replacements.
   */
  onto: ObjectId | null | ReadonlyMap<ObjectId, ObjectId | null>;
  /** `ours` is what the steps land on, `theirs` where they come from. */
  names: Record<Side, string>;
  /** Lets the user resolve a conflict by hand. Give it only where moving the branch is all that follows the replay. */
  pause?: Pausable;
  /** The copies take the place of the originals, as in a rebase. With a map for `onto`, they always do. */
  replaces?: boolean;
  /** False for an undo, which no hook may hold up. */
  runsHooks?: boolean;
}

export interface Replayed {
  tip: ObjectId | null;
  /** What each commit became. One that was dropped or left empty maps to what stands in its place. */
  rewritten: Map<ObjectId, ObjectId | null>;
  /** Commits left out because their change was there already. */
  emptied: Commit[];
}

/** The commits that `tips` have beyond `not`, in the order to replay them. */
export async function commitsToReplay(
  { repository }: Context,
  tips: readonly ObjectId[],
  not: readonly (ObjectId | null | undefined)[],
): Promise<Commit[]> {
  const ids = await listCommits(repository, { from: tips, not, oldestFirst: true, limit: LIMITS.commitsInRewrite + 1 });
  requireWithinLimit(ids.length);
  return readCommits(repository, ids);
}

/** The one way commits are copied or rewritten. It writes objects only, and keeps authors, dates and message bytes. */
export async function replay(context: Context, work: Replay): Promise<Replayed> {
  const { steps, onto, names, pause, runsHooks = true } = work;
  const { draft, repository } = context;
  // Starts reading the status now, because `commandsOn` will need it to decide whether to stash.
  void draft.workingCopy?.trackedStatus();
  const keepsShape = onto !== null && typeof onto !== 'string';
  const replaces = work.replaces ?? (keepsShape || pause?.operation === 'rebase');
  const done: Replayed = { tip: keepsShape ? null : onto, rewritten: new Map(keepsShape ? onto : []), emptied: [] };
  const replacementOf = (id: ObjectId): ObjectId | null =>
    done.rewritten.has(id) ? (done.rewritten.get(id) ?? null) : id;
  const committer = await signatureFor(context, 'committer');
  // A pause hands the remaining steps to git as a to-do list, which is possible only after the last merge.
  const firstPausable = keepsShape ? steps.findLastIndex(({ commit }) => commit.parents.length > 1) + 1 : 0;
  // A squash at the very start folds into the commit that the steps land on.
  let folded: ObjectId[] = done.tip ? [done.tip] : [];

  for (const [index, step] of steps.entries()) {
    const { commit, action = 'pick' } = step;
    requireParentsKnown(context, commit);
    const previous =
      action === 'squash' && done.tip && folded.length > 0 ? await readCommit(repository, done.tip) : undefined;
    const landing = keepsShape && !previous ? commit.parents.map(replacementOf) : [done.tip];
    let made = landing[0] ?? null;
    if (action !== 'drop') {
      const parents = previous?.parents ?? [...new Set(landing)].filter((id) => id !== null);
      const at = made;
      const byHand =
        pause && at && index >= firstPausable
          ? (clash: MergeAttempt): Promise<Outcome> =>
              pauseReplay(context, pause, { clash, at, steps: steps.slice(index) })
          : undefined;
      const tree = await treeAfter(context, step, landing, { names, byHand });
      const fields = { ...(await authorAndMessage(context, step, previous)), tree, parents, committer };
      if (!previous && (await becameEmpty(context, step, fields))) done.emptied.push(commit);
      else
        made = isUnchanged(step, fields) ? commit.id : draft.makeCommit(fields, runsHooks ? hooksFor(step) : undefined);
    }
    const isNew = made !== (landing[0] ?? null);
    if (action !== 'drop') folded = previous ? [...folded, commit.id] : isNew ? [commit.id] : [];
    for (const id of isNew ? folded : [commit.id]) done.rewritten.set(id, made);
    if (replaces && made && (isNew || previous))
      for (const id of previous ? [previous.id, commit.id] : [commit.id]) draft.hooks.noteRewritten(id, made);
    done.tip = made;
  }
  if (done.emptied.length > 0)
    context.report.note(`Left out, as nothing would be left to change: ${joined(done.emptied.map(describeCommit), 3)}`);
  return done;
}

/** Reads together the trees that replaying these commits would otherwise wait for one by one. */
export async function readAhead(
  { repository }: Context,
  commits: readonly Commit[],
  onto: ObjectId | null,
): Promise<void> {
  const changes = commits
    .slice(0, MOST_READ_AHEAD)
    .map(({ id, parents }) => changesBetween(repository, parents[0], id));
  const paths = (await Promise.all(changes)).flat().map(({ path }) => path);
  const root = await treeOf(repository, onto);
  await Promise.all(paths.slice(0, MOST_READ_AHEAD).map((path) => entriesAt(repository.objects, root, [path])));
}

/** Applies the step's change to where it lands. A merge takes in what has changed under each of its parents in turn. */
async function treeAfter(
  context: Context,
  step: ReplayStep,
  landing: readonly (ObjectId | null)[],
  { names, byHand }: Pick<MergeAttempt, 'names' | 'byHand'>,
): Promise<ObjectId> {
  const { repository } = context;
  const { commit, action } = step;
  let tree = step.tree ?? commit.tree;
  if (step.isSnapshot) return tree;
  for (const [i, parent] of landing.entries()) {
    const base = (i === 0 ? step.base : undefined) ?? (await treeOf(repository, commit.parents[i]));
    const ours = await treeOf(repository, parent);
    const trees: Sides<ObjectId> =
      action === 'revert' ? { base: tree, ours, theirs: base } : { base, ours, theirs: tree };
    const what = `${action === 'revert' ? 'Reverting' : 'Replaying'} ${describeCommit(commit)} on ${names.ours}`;
    tree = await resolveOrAsk(context, {
      what,
      names,
      byHand,
      result: await mergeTrees(repository, trees),
    });
  }
  return tree;
}

async function authorAndMessage(
  context: Context,
  step: ReplayStep,
  foldedInto: Commit | undefined,
): Promise<Pick<CommitFields, 'author' | 'message' | 'encoding'>> {
  if (step.action === 'revert')
    return {
      author: await signatureFor(context, 'author'),
      message: step.message ?? (await revertMessage(step.commit)),
    };
  const source = foldedInto ?? step.commit;
  return {
    author: step.author ?? source.author,
    message: step.message ?? source.message,
    encoding: step.message ? undefined : source.encoding,
  };
}

/** As in git, a commit that was made empty on purpose stays. */
async function becameEmpty(
  { repository }: Context,
  { commit, action }: ReplayStep,
  { tree, parents }: CommitFields,
): Promise<boolean> {
  if (parents.length > 1 || tree !== (await treeOf(repository, parents[0]))) return false;
  return (
    action === 'revert' || commit.parents.length > 1 || commit.tree !== (await treeOf(repository, commit.parents[0]))
  );
}

function isUnchanged({ commit, action = 'pick', author }: ReplayStep, fields: CommitFields): boolean {
  const sameContent = fields.tree === commit.tree && fields.message.equals(commit.message);
  return action === 'pick' && !author && sameContent && fields.parents.join() === commit.parents.join();
}

export function requireParentsKnown({ repository }: Context, commit: Commit): void {
  if (!repository.shallow.has(commit.id)) return;
  throw new Refusal(
    `${describeCommit(commit)} is the oldest commit in this shallow clone, so I cannot see what came before it.`,
    'Run `git fetch --unshallow`, then ask again.',
  );
}
