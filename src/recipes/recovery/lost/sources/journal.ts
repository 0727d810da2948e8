import { isBranch, isTag, shortName } from '../../../../git/names.js';
import { isOnBranch } from '../../../../git/refs.js';
import { type Plan, refMoves } from '../../../../plan/plan.js';
import { changesIn } from '../../../../plan/state.js';
import { OperationHistory } from '../../../../resolvers/operations.js';
import type { Draft } from '../../../../workspace/view/draft.js';
import type { Candidate, Source } from '../candidate.js';

/** What Mulligan's own operations deleted or left behind. Their pins have kept all of it. */
export const fromJournal: Source = async (search) => {
  const history = new OperationHistory(search);
  return history.undoable.flatMap((operation) =>
    candidatesIn(history.planOf(operation), search.draft, {
      time: operation.at / 1000,
      how: `last seen in my operation ${operation.number}`,
    }),
  );
};

export function candidatesIn(plan: Plan, draft: Draft, seen: Pick<Candidate, 'time' | 'how'>): Candidate[] {
  const moves = refMoves(plan, draft.hosted);
  const refs = moves.flatMap(({ name, from, to }): Candidate[] => {
    const isRenamed =
      !to && moves.some((other) => !other.from && other.to === from && isBranch(other.name) === isBranch(name));
    if (isRenamed) return [];
    if (!to && from && isTag(name)) return [{ ...seen, kind: 'tag', id: from, name: shortName(name) }];
    if (!isBranch(name)) return [];
    // Plain git may delete a branch that Mulligan was the last to move.
    const id = to ?? from;
    return [
      ...(id ? [{ ...seen, kind: 'branch' as const, id, name: shortName(name) }] : []),
      ...(from && to ? [{ ...seen, kind: 'commits' as const, id: from, takenFrom: name }] : []),
    ];
  });
  const left = changesIn(plan, 'head').flatMap(({ from }): Candidate[] => {
    if (!isOnBranch(from)) return [{ ...seen, kind: 'commits', id: from }];
    const id = plan.after.refs.get(from);
    return id ? [{ ...seen, kind: 'branch', id, name: shortName(from) }] : [];
  });
  // A stash that was popped is not lost: its changes went into the files.
  const dropped = plan.before.files.size > 0 ? [] : changesIn(plan, 'stashes').flatMap(({ from }) => from);
  const kept = new Set(plan.after.stashes.get('stash')?.map(({ id }) => id));
  const stashes = dropped
    .filter(({ id }) => !kept.has(id))
    .map(({ id, message }): Candidate => ({ ...seen, kind: 'stash', id, name: message }));
  return [...refs, ...left, ...stashes];
}
