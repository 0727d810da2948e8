import { readCommit } from '../../git/commits.js';
import { shortName } from '../../git/names.js';
import { headCommitIn } from '../../plan/state.js';
import type { Context } from '../../resolvers/context.js';
import { isUndo, type Operation, OperationHistory } from '../../resolvers/operations.js';
import { type Offer, RefusalWithOffers } from '../../resolvers/questions.js';
import { FIND_DROPPED } from '../../resolvers/stashes.js';
import { counted } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { inProgress, operationName } from '../../workspace/view/in-progress.js';
import type { WorkingCopy } from '../../workspace/view/working-copy.js';
import type { Handler, Outcome } from '../recipe.js';
import { reverseOperations } from '../reversal/operations.js';
import { leftPaused, numberedOperation, operationCount, ownOperations } from './own-operations.js';
import type { ActionKind, GitAction } from './plain-git/action.js';
import { findGitActions, isAfter } from './plain-git/find-actions.js';
import { undoGitActions } from './plain-git/undo-actions.js';

/** For this long, "undo that" means Mulligan's operation in this conversation, whatever plain git has done since. */
const RECENT_MS = 3_600_000;
/** Too common to be offered as what the user might have meant. */
const ROUTINE: readonly ActionKind[] = ['commit', 'checkout', 'stash'];

export const undoOperation: Handler<'undo_operation'> = async (context, args, copy) => {
  const { number, operation: kind } = args;
  const branch = kind === 'merge' && (await wasJustMerged(context, args.branch)) ? undefined : args.branch;
  const count = operationCount(args);
  const history = new OperationHistory(context);
  if (number !== undefined && (kind || args.branch))
    throw new Refusal(
      `The number ${number} names one operation, so it cannot go with a kind or a branch.`,
      'Ask again with the number alone, or without it.',
    );
  if (number !== undefined) return undoNumbered(context, history, number);

  const operations = await ownOperations(context, history, { kind, branch });
  const [own] = operations;
  // Only a checkout's reflog can tell whether plain git did something after Mulligan's operation.
  const actions = own && !copy ? [] : await findGitActions(context, { kind, branch });
  const later = actions.filter((action) => !own || isAfter(action, own));
  const isRecent = own?.conversation === context.conversation && Date.now() - own.at < RECENT_MS;
  const meansOwn = own && (later.length === 0 || (isRecent && !kind));

  const available = meansOwn ? operations.length : later.length;
  if (available < count) throw tooFew(available, kind, copy);
  if (meansOwn) {
    const outcome = await reverseOperations(context, history, operations.slice(0, count));
    const other = later.find((action) => !ROUTINE.includes(action.kind) && action.from !== action.to);
    return { ...outcome, offers: other ? [gitActionOffer(other)] : [] };
  }
  const outcome = await undoGitActions(context, later.slice(0, count));
  return { ...outcome, offers: [...(outcome.offers ?? []), ...(own ? [operationOffer(own)] : [])] };
};

/** "Undo the merge of topic" names the branch that came in, and not the one that changed. */
async function wasJustMerged({ repository, draft }: Context, name: string | undefined): Promise<boolean> {
  if (!name || draft.hosted || !draft.headCommit) return false;
  const [, ...merged] = (await readCommit(repository, draft.headCommit)).parents;
  return [...draft.refs].some(([ref, id]) => shortName(ref) === name && merged.includes(id));
}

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

  // It stopped at a conflict, so what is undone is whatever finished it: a later operation, or plain git.
  const continued = history.undoable.find(
    (later) => later !== latest && history.withEarlierParts(later).includes(latest),
  );
  if (continued) return reverseOperations(context, history, [continued]);
  const { before } = history.planOf(latest);
  const starts = [headCommitIn(before), ...before.refs.values()];
  const finish = (await findGitActions(context, {})).findLast(
    (action) =>
      !ROUTINE.includes(action.kind) &&
      action.kind !== 'reset' &&
      isAfter(action, latest) &&
      starts.includes(action.from),
  );
  if (finish) return undoGitActions(context, [finish]);
  throw new Refusal(
    `Operation ${number} stopped at a conflict, and nothing of it is left to undo here.`,
    'Say "what happened?" to see how it ended.',
  );
}

const gitActionOffer = ({ kind, branch }: GitAction): Offer => ({
  label: `Undo the ${operationName(kind)} that plain git did on ${branch.name} instead`,
  instead: [{ name: 'undo_operation', args: { operation: kind } }],
});

const operationOffer = ({ number }: Operation): Offer => ({
  label: `Undo my own operation ${number} instead`,
  instead: [{ name: 'undo_operation', args: { number } }],
});

function tooFew(available: number, kind: ActionKind | undefined, copy: WorkingCopy | null): RefusalWithOffers {
  const name = operationName(kind ?? 'operation');
  const reason =
    available > 0
      ? `I find only ${counted(available, name)} left to undo.`
      : !copy
        ? `I have done no ${name} here that is left to undo, and I cannot see what plain git did on your computer.`
        : `I find no ${name} left to undo, neither one of mine nor one in git's records.`;
  return new RefusalWithOffers(reason, 'If you mean something else, tell me what happened.', [
    { label: 'Show what happened here', instead: [{ name: 'reflog', args: {} }] },
    kind === 'stash'
      ? FIND_DROPPED
      : { label: 'Undo the last commit', instead: [{ name: 'undo_commits', args: { commits: { count: 1 } } }] },
  ]);
}
