import type { ObjectId } from '../../git/names.js';
import { shortId } from '../../git/names.js';
import type { Plan } from '../../plan/plan.js';
import { changesIn } from '../../plan/state.js';
import type { Context } from '../../resolvers/context.js';
import { isUndo, type Operation, type OperationHistory } from '../../resolvers/operations.js';
import { joined } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { objectsNeeded } from '../../workspace/apply/pins.js';
import type { Outcome } from '../recipe.js';
import { afterRestore, afterSwitch } from '../shared/hook-calls.js';
import { joinParts } from './continued.js';
import { reverse } from './reverse.js';

/** Reverses Mulligan's own operations, given newest first. Reversing an undo is a redo. */
export async function reverseOperations(
  context: Context,
  history: OperationHistory,
  operations: readonly Operation[],
): Promise<Outcome> {
  const kind = operations.some(isUndo) ? 'redo' : 'undo';
  const reversed = new Set<Operation>();
  const originals: Operation[] = [];
  for (const operation of operations) {
    if (reversed.has(operation)) continue;
    const parts = history.withEarlierParts(runToReverse(context, history, operation));
    const plans = parts.map((part) => history.planOf(part));
    await requireObjects(context, operation, plans);
    const from = context.draft.headCommit;
    await reverse(context, await joinParts(context, plans));
    callHooks(context, plans, from);
    for (const part of history.withEarlierParts(operation)) reversed.add(part);
    originals.push(history.original(operation));
  }
  const [only, second] = originals;
  return {
    summary:
      only && !second
        ? `${kind} operation ${only.number} (${only.summary})`
        : `${kind} operations ${joined(originals.map(({ number }) => String(number)))}`,
    links: [...reversed].map(({ number }) => ({ kind, operation: number })),
  };
}

async function requireObjects(
  { repository }: Context,
  { number, lostAt }: Operation,
  plans: readonly Plan[],
): Promise<void> {
  const [gone] = lostAt ? await repository.objects.missing(plans.flatMap((plan) => [...objectsNeeded(plan).tips])) : [];
  if (!gone) return;
  throw new Refusal(
    `I can no longer take back operation ${number}: it needs ${shortId(gone)}, which went with my old clone.`,
    "If someone's checkout still has that commit, they can push it to a branch, and then I can.",
  );
}

/**
 * The original operation or its redo, whichever left the branches where they are now. A redo may have carried later
 * commits along; once those are undone too, only the original's plan fits.
 */
function runToReverse({ draft }: Context, history: OperationHistory, operation: Operation): Operation {
  const original = history.original(operation);
  const redoesOne = operation.links.length === 1 && operation.links[0]?.kind === 'redo';
  const isCurrent = (run: Operation): boolean =>
    changesIn(history.planOf(run), 'refs').every(({ key, to }) => (draft.refs.get(key) ?? null) === to);
  const wasAlwaysReversedAlone = history.all
    .filter((other) => history.original(other) === original)
    .every(({ links }) => links.length <= 1);
  return redoesOne && wasAlwaysReversedAlone && !isCurrent(operation) && isCurrent(original) ? original : operation;
}

/** If the operation ran post-checkout or post-rewrite, its reversal runs them too. */
function callHooks(context: Context, plans: readonly Plan[], from: ObjectId | null): void {
  const { hooks } = context.draft;
  const calls = plans.flatMap(({ hookCalls }) => hookCalls);
  const checkouts = calls.filter(({ name }) => name === 'post-checkout');
  if (checkouts.some(({ args }) => args[2] === '1')) afterSwitch(context, from);
  else if (checkouts.length > 0) afterRestore(context);
  const rewrite = calls.find(({ name }) => name === 'post-rewrite');
  if (!rewrite) return;
  hooks.call('post-rewrite', ...rewrite.args);
  for (const [old, now] of plans.flatMap(({ rewritten }) => rewritten)) hooks.noteRewritten(now, old);
}
