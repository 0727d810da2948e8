import { headCommitIn } from '../../plan/state.js';
import type { Context } from '../../resolvers/context.js';
import { isUndo, type Operation, OperationHistory } from '../../resolvers/operations.js';
import { type Offer, RefusalWithOffers } from '../../resolvers/questions.js';
import { counted } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { inProgress, operationName } from '../../workspace/view/in-progress.js';
import type { Outcome, Recipe } from '../recipe.js';
import { numberedOperation, reverseOperations } from '../reversal/operations.js';
import { leftPaused, ownOperations } from './own-operations.js';
import { type Deed, findDeeds, isSince } from './plain-git/deeds.js';
import { undoDeeds } from './plain-git/undo-deeds.js';

/** For this long, "that" stays what the bot did in this conversation, whatever plain git has done since. */
const RECENT_MS = 3_600_000;
const SLIGHT = ['commit', 'checkout', 'stash'];

export const undoOperation: Recipe = {
  duringConflict: true,
  restores: true,
  async plan(context) {
    const { number, operation: kind } = context.intent;
    const history = new OperationHistory(context);
    if (number !== undefined) return undoNumbered(context, history, number);

    const count = Math.max(context.intent.count ?? 1, 1);
    const operations = await ownOperations(context, history);
    const [own] = operations;
    const deeds = context.draft.hosted && own ? [] : await findDeeds(context, kind);
    const since = deeds.filter((deed) => !own || isSince(deed, own));
    const isFresh = own?.conversation === context.conversation && Date.now() - own.at < RECENT_MS;
    const meansOwn = own && (since.length === 0 || (isFresh && !kind));

    const available = meansOwn ? operations.length : since.length;
    if (available < count) throw tooFew(context, available);
    if (meansOwn) {
      const outcome = await reverseOperations(context, history, operations.slice(0, count));
      const weighty = since.find((deed) => !SLIGHT.includes(deed.kind) && deed.from !== deed.to);
      return { ...outcome, offers: weighty ? [deedOffer(weighty)] : [] };
    }
    const outcome = await undoDeeds(context, since.slice(0, count));
    return { ...outcome, offers: [...(outcome.offers ?? []), ...(own ? [operationOffer(own)] : [])] };
  },
};

async function undoNumbered(context: Context, history: OperationHistory, number: number): Promise<Outcome> {
  const named = numberedOperation(history, number);
  const latest = history.latest(named);
  if (isUndo(latest) !== isUndo(named))
    throw new Refusal(
      `Operation ${number} has been undone already.`,
      `To bring it back, say "redo operation ${number}"`,
    );
  if (!leftPaused(history, latest) || (await inProgress(context.draft)))
    return reverseOperations(context, history, [latest]);

  const continued = history.undoable.find((later) => later !== latest && history.whole(later).includes(latest));
  if (continued) return reverseOperations(context, history, [continued]);
  const { before } = history.planOf(latest);
  const starts = [headCommitIn(before), ...before.refs.values()];
  const finish = (await findDeeds(context, undefined)).findLast(
    (deed) =>
      !SLIGHT.includes(deed.kind) && deed.kind !== 'reset' && isSince(deed, latest) && starts.includes(deed.from),
  );
  if (finish) return undoDeeds(context, [finish]);
  throw new Refusal(
    `Operation ${number} stopped at a conflict, and nothing of it is left to undo here.`,
    'Say "what happened?" to see how it ended.',
  );
}

const deedOffer = ({ kind, line }: Deed): Offer => ({
  label: `Undo the ${operationName(kind)} that plain git did on ${line.name} instead`,
  instead: [{ name: 'undo_operation', operation: kind }],
});

const operationOffer = ({ number }: Operation): Offer => ({
  label: `Undo my own operation ${number} instead`,
  instead: [{ name: 'undo_operation', number }],
});

function tooFew({ intent, draft }: Context, available: number): RefusalWithOffers {
  const name = operationName(intent.operation ?? 'operation');
  const reason =
    available > 0
      ? `I find only ${counted(available, name)} left to undo.`
      : draft.hosted
        ? `I have done no ${name} here that is left to undo, and I cannot see what plain git did on your computer.`
        : `I find no ${name} left to undo, neither one of mine nor one in git's records.`;
  return new RefusalWithOffers(reason, 'If you mean something else, tell me what happened.', [
    { label: 'Show what happened here', instead: [{ name: 'reflog' }] },
    intent.operation === 'stash'
      ? { label: 'Look for a dropped stash', instead: [{ name: 'recover', lost: 'stash' }] }
      : { label: 'Undo the last commit', instead: [{ name: 'undo_commits', count: 1 }] },
  ]);
}
