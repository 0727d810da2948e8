import { isBranch, isTag, shortName } from '../../../../git/names.js';
import { isOnBranch } from '../../../../git/refs.js';
import { refMoves } from '../../../../plan/plan.js';
import { changesIn } from '../../../../plan/state.js';
import { OperationHistory } from '../../../../request/operations.js';
import type { Find, Source } from '../find.js';

/** What the bot's own operations deleted or left behind. Their pins have kept all of it. */
export const fromJournal: Source = async (search) => {
  const history = new OperationHistory(search);
  return history.undoable.flatMap((operation): Find[] => {
    const plan = history.planOf(operation);
    const seen = { time: operation.at / 1000, how: `last seen in my operation ${operation.number}` };
    const refs = refMoves(plan, search.draft.hosted).flatMap(({ name, from, to }): Find[] => {
      if (!to && from && isTag(name)) return [{ ...seen, kind: 'tag', id: from, name: shortName(name) }];
      if (!isBranch(name)) return [];
      // Plain git may delete a branch that the bot was the last to move.
      const id = to ?? from;
      return [
        ...(id ? [{ ...seen, kind: 'branch' as const, id, name: shortName(name) }] : []),
        ...(from && to ? [{ ...seen, kind: 'commits' as const, id: from, takenFrom: name }] : []),
      ];
    });
    const left = changesIn(plan, 'head').flatMap(({ from }): Find[] => {
      if (!isOnBranch(from)) return [{ ...seen, kind: 'commits', id: from }];
      const id = plan.after.refs.get(from);
      return id ? [{ ...seen, kind: 'branch', id, name: shortName(from) }] : [];
    });
    // A stash that was popped is not lost: its changes went into the files.
    const dropped = plan.before.files.size > 0 ? [] : changesIn(plan, 'stashes').flatMap(({ from }) => from);
    const kept = new Set(plan.after.stashes.get('stash')?.map(({ id }) => id));
    const stashes = dropped
      .filter(({ id }) => !kept.has(id))
      .map(({ id, message }): Find => ({ ...seen, kind: 'stash', id, name: message }));
    return [...(operation.intent === 'rename_branch' ? [] : refs), ...left, ...stashes];
  });
};
