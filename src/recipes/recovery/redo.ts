import { isUndo, type Operation, OperationHistory } from '../../resolvers/operations.js';
import { counted } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import type { Recipe } from '../recipe.js';
import { numberedOperation, reverseOperations, withinReach } from '../reversal/operations.js';

export const redo: Recipe = {
  duringConflict: true,
  restores: true,
  async plan(context) {
    const { number, count } = context.intent;
    const history = new OperationHistory(context);
    const undos =
      number === undefined
        ? withinReach(context, undosIn(history))
        : [history.latest(numberedOperation(history, number))].filter(isUndo);
    const wanted = Math.max(count ?? 1, 1);
    if (undos.length >= wanted) return reverseOperations(context, history, undos.slice(0, wanted));
    const reason =
      undos.length > 0
        ? `I have only ${counted(undos.length, 'undo')} to take back.`
        : 'There is nothing to redo: that needs something I have undone.';
    throw new Refusal(reason, 'Say "what did you do?" to see my operations.');
  },
};

/** Undoing what plain git did links to no operation, but "redo" takes it back all the same. */
function undosIn(history: OperationHistory): Operation[] {
  const [newest] = history.undoable;
  const [undo] = history.redoable;
  const undidGit = newest?.intent === 'undo_operation' && newest.number > (undo?.number ?? 0);
  return undidGit ? [newest, ...history.redoable] : history.redoable;
}
