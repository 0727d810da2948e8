import { isUndo, type Operation, OperationHistory } from '../../resolvers/operations.js';
import { counted } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import type { Handler } from '../recipe.js';
import { reverseOperations } from '../reversal/operations.js';
import { numberedOperation, ofThisConversation, operationCount } from './own-operations.js';

export const redo: Handler<'redo'> = async (context, args) => {
  const count = operationCount(args);
  const history = new OperationHistory(context);
  const undos =
    args.number === undefined
      ? ofThisConversation(context, undosIn(history))
      : [history.latest(numberedOperation(history, args.number))].filter(isUndo);
  if (undos.length >= count) return reverseOperations(context, history, undos.slice(0, count));
  const reason =
    undos.length > 0
      ? `I have only ${counted(undos.length, 'undo')} to take back.`
      : 'There is nothing to redo: that needs something I have undone.';
  throw new Refusal(reason, 'Say "what did you do?" to see my operations.');
};

/** Newest first. An undo of what plain git did is linked to no operation, so `redoable` lacks it. */
function undosIn(history: OperationHistory): Operation[] {
  const [newest] = history.undoable;
  const [undo] = history.redoable;
  const undidGit = newest?.intent === 'undo_operation' && newest.number > (undo?.number ?? 0);
  return undidGit ? [newest, ...history.redoable] : history.redoable;
}
