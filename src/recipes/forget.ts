import { OperationHistory } from '../resolvers/operations.js';
import { git } from '../text/shell.js';
import { pinsOf } from '../workspace/apply/forget.js';
import { PINS } from '../workspace/apply/pins.js';
import { listPins } from '../workspace/pinned.js';
import type { Recipe } from './recipe.js';
import { numberedOperation } from './reversal/operations.js';

/** For a leaked secret: lets go of the copies that are kept for undo. */
export const forget: Recipe = {
  duringConflict: true,
  async plan(context) {
    const { intent, draft } = context;
    const one =
      intent.number === undefined ? undefined : numberedOperation(new OperationHistory(context), intent.number).number;
    const forgets = one === undefined ? ('all' as const) : [one];
    const commands =
      one === undefined
        ? [`${git('for-each-ref', '--format=delete %(refname)', PINS)} | git update-ref --stdin`]
        : (await pinsOf(context, [one])).map((pin) => git('update-ref', '-d', pin));
    if (one === undefined && (await listPins(context)).some(({ isInJournal }) => !isInJournal))
      context.report.note(
        'That includes the pins left from an earlier journal, from which "recover" can still bring work back.',
      );
    return {
      summary: `forget ${one === undefined ? `all my operations${draft.hosted ? " and the remote's history" : ''}` : `operation ${one}`}, and let go of the commits and files that I keep for undo`,
      commands,
      warnings: draft.hosted
        ? []
        : [
            "Git's own reflog keeps old commits too. To erase those: git reflog expire --expire-unreachable=now --all && git gc --prune=now",
          ],
      forgets,
    };
  },
};
