import { isUndo, OperationHistory } from '../../request/operations.js';
import { Impasse } from '../../request/questions.js';
import { counted } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import type { Recipe } from '../recipe.js';
import { numberedOperation, reverseOperations, withinReach } from '../reversal/operations.js';

export const undoOperation: Recipe = {
  duringConflict: true,
  restores: true,
  async plan(context) {
    const { number, count = 1, operation: kind } = context.intent;
    const history = new OperationHistory(context);
    if (number !== undefined) {
      const named = numberedOperation(history, number);
      const latest = history.latest(named);
      if (isUndo(latest) !== isUndo(named))
        throw new Refusal(
          `Operation ${number} has been undone already.`,
          `To bring it back, say "redo operation ${number}"`,
        );
      return reverseOperations(context, history, [latest]);
    }
    const operations = withinReach(context, history.undoable).filter(
      (operation) => !kind || history.original(operation).intent === kind,
    );
    if (operations.length < Math.max(count, 1)) {
      const reason =
        operations.length > 0
          ? `I have only ${counted(operations.length, 'operation')} left to undo.`
          : 'I have done nothing here that is left to undo.';
      throw new Impasse(reason, 'If you mean something else, tell me what happened.', [
        { label: 'Show what happened here', instead: [{ name: 'reflog' }] },
        { label: 'Undo the last commit', instead: [{ name: 'undo_commits', count: 1 }] },
      ]);
    }
    return reverseOperations(context, history, operations.slice(0, Math.max(count, 1)));
  },
};
