import { OperationHistory } from '../request/operations.js';
import { counted } from '../text/phrases.js';
import { Refusal } from '../text/problem.js';
import { git } from '../text/shell.js';
import { PINS } from '../workspace/apply/pins.js';
import type { Recipe } from './recipe.js';
import { numberedOperation } from './reversal/operations.js';

/** For a leaked secret: lets go of the copies that are kept for undo. */
export const forget: Recipe = {
  duringConflict: true,
  async plan(context) {
    const { intent, draft, journal } = context;
    const one =
      intent.number === undefined ? undefined : numberedOperation(new OperationHistory(context), intent.number).number;
    const forgets = one === undefined ? journal.operations.numbersBefore(Date.now() + 1) : [one];
    if (forgets.length === 0) throw new Refusal('I hold no copies here.', 'There is nothing to forget.');
    const pins = git('for-each-ref', '--format=delete %(refname)', `${PINS}${one ?? ''}`);
    return {
      summary: `forget ${one === undefined ? `all ${counted(forgets.length, 'operation')}` : `operation ${one}`}, and let go of the commits and files that I keep for undo`,
      commands: [`${pins} | git update-ref --stdin`],
      warnings: draft.hosted
        ? []
        : [
            "Git's own reflog keeps old commits too. To erase those: git reflog expire --expire-unreachable=now --all && git gc --prune=now",
          ],
      forgets,
    };
  },
};
