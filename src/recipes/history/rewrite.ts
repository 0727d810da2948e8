import type { Commit } from '../../git/commits.js';
import type { ObjectId } from '../../git/names.js';
import type { BranchWithCommits } from '../../resolvers/branches.js';
import { describeCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { Refusal } from '../../text/problem.js';
import type { Outcome } from '../recipe.js';
import { asRebase } from '../shared/hook-calls.js';
import { type EditKind, handleOtherRefs } from '../shared/left-behind.js';
import { moveBranch, pointBranch } from '../shared/move-branch.js';
import { commitsToReplay, type Replay, type Replayed, replay } from '../shared/replay.js';
import type { ReplayStep } from '../shared/step.js';

/** A branch that has been rewritten in the draft. */
export interface Rewrite extends Replayed {
  branch: BranchWithCommits;
  tip: ObjectId;
  /** The old commits that were copied along without being edited. */
  carried: Commit[];
  kind?: EditKind;
}

/** A range of a branch's commits, and the steps that replace it. */
export interface Rearrangement {
  /** Oldest first, each the first parent of the next. */
  range: readonly Commit[];
  steps: readonly ReplayStep[];
  /** The parent of the first step; by default that of the range. */
  onto?: ObjectId;
}

export const isMerge = ({ parents }: Commit): boolean => parents.length > 1;

export const sideNames = ({ name }: BranchWithCommits): Replay['names'] => ({
  ours: `the rewritten ${name}`,
  theirs: 'that commit',
});

/**
 * Edits commits in place, given newest first, and copies what follows them, merges included.
 * With `leaveFiles`, the index and the files stay as they are. That rules out resolving a conflict by hand, since
 * git's rebase would take them along.
 */
export async function editCommits(
  context: Context,
  branch: BranchWithCommits,
  edits: readonly ReplayStep[],
  { leaveFiles = false } = {},
): Promise<Rewrite> {
  const edited = new Map(edits.map((step) => [step.commit.id, step]));
  const commits = await commitsToReplay(context, [branch.tip], edits.at(-1)?.commit.parents ?? []);
  const replayed = await replay(context, {
    steps: commits.map((commit) => edited.get(commit.id) ?? { commit }),
    onto: new Map(),
    names: sideNames(branch),
    pause: leaveFiles ? undefined : { operation: 'rebase', branch },
  });
  const carried = commits.filter(({ id }) => !edited.has(id));
  const isDrop = edits.every(({ action }) => action === 'drop');
  if (commits.length === 1 && !isDrop) context.draft.hooks.call('post-rewrite', 'amend');
  else if (carried.length > 0 || !isDrop) asRebase(context, { branch, onto: commits[0]?.parents[0] ?? null });
  const rewrite = { ...replayed, tip: requireSomeCommit(branch, replayed.tip), branch, carried };
  if (leaveFiles) pointBranch(context, branch, rewrite.tip);
  else await moveBranch(context, branch, rewrite.tip);
  return rewrite;
}

/** Replaces a range with a linear series of steps, and copies what follows it, merges included. */
export async function rearrange(
  context: Context,
  branch: BranchWithCommits,
  { range, steps, onto = range[0]?.parents[0] }: Rearrangement,
): Promise<Rewrite> {
  const carried = await commitsToReplay(context, [branch.tip], [range.at(-1)?.id]);
  const following = carried.map((commit) => ({ commit }));
  const [names, pause] = [sideNames(branch), { operation: 'rebase', branch } as const];
  // Git can take over at a conflict only if its to-do list can hold all that is left.
  const isLinear = !carried.some(isMerge);
  const first = await replay(context, {
    steps: isLinear ? [...steps, ...following] : steps,
    onto: onto ?? null,
    names,
    pause: isLinear ? pause : undefined,
    replaces: true,
  });
  const placed = placesOf(range, steps, first.rewritten);
  const stepped = new Set(steps.map(({ commit }) => commit.id));
  for (const { id } of range) {
    const place = placed.get(id);
    if (place && !stepped.has(id)) context.draft.hooks.noteRewritten(id, place);
  }
  const last = isLinear
    ? { tip: first.tip, rewritten: placed, emptied: [] }
    : await replay(context, { steps: following, onto: placed, names, pause });
  const tip = requireSomeCommit(branch, last.tip);
  asRebase(context, { branch, onto: onto ?? null });
  await moveBranch(context, branch, tip);
  return { branch, tip, carried, rewritten: last.rewritten, emptied: [...first.emptied, ...last.emptied] };
}

/**
 * Maps each old commit of the range to the first new one that has its changes and all earlier ones, for refs and
 * children to follow.
 */
function placesOf(
  range: readonly Commit[],
  steps: readonly ReplayStep[],
  rewritten: Replayed['rewritten'],
): Replayed['rewritten'] {
  const position = new Map(steps.map(({ commit }, index) => [commit.id, index]));
  const places = new Map(rewritten);
  let furthest = 0;
  for (const { id } of range) {
    furthest = Math.max(furthest, position.get(id) ?? 0);
    places.set(id, rewritten.get((steps[furthest] as ReplayStep).commit.id) ?? null);
  }
  return places;
}

/**
 * All commits from the oldest of these to the newest, oldest first. Refuses a merge among them, which cannot be
 * reordered.
 */
export async function linearRange(context: Context, newestFirst: readonly Commit[]): Promise<Commit[]> {
  const ids = newestFirst.map(({ id }) => id);
  const range = await commitsToReplay(context, ids, newestFirst.at(-1)?.parents ?? []);
  const merge = range.find(isMerge);
  if (!merge && range.slice(1).every(({ parents }, i) => parents[0] === range[i]?.id)) return range;
  throw new Refusal(
    merge
      ? `I cannot move commits across the merge ${describeCommit(merge)}`
      : 'Those commits are on different sides of a merge.',
    'Pick commits with no merge between them, or rebase the branch first to make it straight.',
  );
}

export function requireSomeCommit(branch: Pick<BranchWithCommits, 'name'>, tip: ObjectId | null): ObjectId {
  if (tip) return tip;
  throw new Refusal(
    `That would leave ${branch.name} with no commits at all.`,
    'Undo its commits or delete it instead.',
  );
}

/** Moves or names the other branches and tags on the old commits, and adds the offers for them to the outcome. */
export async function withOtherRefs(context: Context, rewrite: Rewrite, outcome: Outcome): Promise<Outcome> {
  const left = await handleOtherRefs(context, rewrite.branch, rewrite.rewritten, undefined, rewrite.kind);
  return { ...outcome, ...left, offers: [...(left.offers ?? []), ...(outcome.offers ?? [])] };
}
