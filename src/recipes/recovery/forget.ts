import { OperationHistory } from '../../resolvers/operations.js';
import { git } from '../../text/shell.js';
import { pinsOf } from '../../workspace/apply/forget.js';
import { PINS } from '../../workspace/apply/pins.js';
import { listPins } from '../../workspace/pinned.js';
import type { Handler } from '../recipe.js';
import { numberedOperation } from './own-operations.js';

const LET_GO = 'and let go of the commits and files that I keep for undo';
const REFLOG_WARNING =
  "Git's own reflog keeps old commits too. To erase those: git reflog expire --expire-unreachable=now --all && git gc --prune=now";

export const forget: Handler<'forget'> = async (context, { number }, copy) => {
  const warnings = copy ? [REFLOG_WARNING] : [];
  if (number !== undefined) {
    const forgets = [numberedOperation(new OperationHistory(context), number).number];
    const commands = (await pinsOf(context, forgets)).map((pin) => git('update-ref', '-d', pin));
    return { summary: `forget operation ${number}, ${LET_GO}`, commands, warnings, forgets };
  }
  if ((await listPins(context)).some(({ isInJournal }) => !isInJournal))
    context.report.note(
      'That includes the pins left from an earlier journal, from which "recover" can still bring work back.',
    );
  const hasRemoteHistory = context.journal.remoteMoves.lastSnapshot() !== undefined;
  return {
    summary: `forget all my operations${hasRemoteHistory ? " and the remote's history" : ''}, ${LET_GO}`,
    commands: [`${git('for-each-ref', '--format=delete %(refname)', PINS)} | git update-ref --stdin`],
    warnings,
    forgets: 'all',
  };
};
