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
import { asOneOperation } from './halves.js';
import { reverse } from './reverse.js';

/** Takes back these operations, newest first. Taking back an undo is a redo. */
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
    const halves = history.whole(asItStands(context, history, operation));
    const plans = halves.map((half) => history.planOf(half));
    await requireKept(context, operation, plans);
    const from = context.draft.headCommit;
    await reverse(context, await asOneOperation(context, plans));
    reportToHooks(context, plans, from);
    for (const half of history.whole(operation)) reversed.add(half);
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

async function requireKept(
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
 * A redo may have brought later work back too. Once that is undone in its turn, the branches are where the operation
 * first left them, so its first doing is what to reverse.
 */
function asItStands({ draft }: Context, history: OperationHistory, operation: Operation): Operation {
  const first = history.original(operation);
  const isRedoOfOne = operation.links.length === 1 && operation.links[0]?.kind === 'redo';
  const holds = (doing: Operation): boolean =>
    changesIn(history.planOf(doing), 'refs').every(({ key, to }) => (draft.refs.get(key) ?? null) === to);
  const isAlone = history.all
    .filter((other) => history.original(other) === first)
    .every(({ links }) => links.length <= 1);
  return isRedoOfOne && isAlone && !holds(operation) && holds(first) ? first : operation;
}

/** In a team, "that" is what this conversation did, else what this person did; never a colleague's work elsewhere. */
export function withinReach({ draft, conversation, person }: Context, operations: readonly Operation[]): Operation[] {
  if (!draft.hosted) return [...operations];
  const here = operations.filter((operation) => operation.conversation === conversation);
  return here.length > 0 ? here : operations.filter(({ requester }) => requester === person.id);
}

export function numberedOperation(history: OperationHistory, number: number): Operation {
  const operation = history.get(number);
  if (!operation)
    throw new Refusal(`I have no operation ${number} here.`, 'Say "what did you do?" to see their numbers.');
  return operation;
}

/** The hooks that were told of a checkout or a rewrite are told of its reversal. None of them can refuse it. */
function reportToHooks(context: Context, plans: readonly Plan[], from: ObjectId | null): void {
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
