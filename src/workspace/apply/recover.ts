import { refreshIndex } from '../../git/index-file.js';
import { listRefs } from '../../git/refs.js';
import type { OperationRow } from '../../journal/operations.js';
import type { Plan, RefMove } from '../../plan/plan.js';
import { refMoves } from '../../plan/plan.js';
import { changesIn, FILE_PARTS } from '../../plan/state.js';
import { joined } from '../../text/phrases.js';
import { causeOf, Problem } from '../../text/problem.js';
import { journalPlan } from '../pinned.js';
import { forgetOnRequest } from './forget.js';
import { describeLateSaves, HoldingArea } from './holding-area.js';
import type { LockedWorkspace } from './locked-workspace.js';
import { PINS } from './pins.js';
import { settlePullRequests } from './pull-requests.js';
import { type RemainingChanges, remainingChanges } from './remaining-changes.js';
import { confirmPush, hasArrived, pushOf } from './remote.js';
import { writeState } from './write-state.js';

export const reflogMessage = (plan: Plan): string => `mulligan: ${plan.summary.replace(/\s+/g, ' ').slice(0, 200)}`;

const named = ({ number, summary }: OperationRow): string => `Operation ${number} (${summary})`;

/**
 * Settles every operation that was interrupted: finished if any of it happened, else dropped. One that cannot be
 * settled yet stays open for the next message, so that a scared user can still look around.
 */
export async function recoverInterrupted(workspace: LockedWorkspace): Promise<void> {
  for (const operation of workspace.journal.operations.withStatus('applying', workspace.worktree)) {
    const notice = await settle(workspace, operation).catch(
      (error: unknown) =>
        `${named(operation)} was interrupted, and I cannot settle it yet. ${causeOf(error)}\nNothing is lost, and I will try again at your next message.`,
    );
    workspace.notices.set(operation.number, notice);
  }
}

/** After a hosted clone's fetch: finishes the operations whose push had been given up for lost, and has turned up. */
export async function finishLateArrivals(workspace: LockedWorkspace): Promise<void> {
  const { repository, journal, worktree } = workspace;
  const movesOf = ({ number }: OperationRow): RefMove[] => {
    const plan = journalPlan(workspace, number);
    return plan ? refMoves(plan, true) : [];
  };
  const inDoubt = journal.operations.inDoubt();
  if (inDoubt.length === 0) return;
  const { ids } = await listRefs(repository);
  const others = (['done', 'applying'] as const).flatMap((status) => journal.operations.withStatus(status, worktree));
  for (const operation of inDoubt) {
    if (journal.operations.ofPlan(operation.planId)) continue;
    const moves = movesOf(operation);
    const arrived = await Promise.all(moves.map((move) => hasArrived(repository, move, ids.get(move.name) ?? null)));
    if (moves.length === 0 || arrived.includes(false)) continue;
    // A later operation on the same ref explains where it is now just as well.
    const later = others.filter(({ number }) => number > operation.number).flatMap(movesOf);
    if (later.some(({ name }) => moves.some((move) => move.name === name))) continue;
    journal.operations.resume(operation.number);
    await recoverInterrupted(workspace);
  }
}

/** Refuses while this plan is open or another is half written. One that only awaits the remote has written nothing. */
export function requireSettled({ journal, worktree }: LockedWorkspace, planId: string): void {
  const open = journal.operations
    .withStatus('applying', worktree)
    .find((operation) => operation.planId === planId || journal.operations.hasBegunWriting(operation.number));
  if (!open) return;
  throw new Problem(
    `I changed nothing, because operation ${open.number} must be settled first.`,
    'Fix what holds it up, then approve again.',
  );
}

async function settle(workspace: LockedWorkspace, operation: OperationRow): Promise<string> {
  const { repository, journal } = workspace;
  const { number, summary } = operation;
  const drop = (notice: string, mayArrive = false): string => {
    journal.operations.fail(number, { reported: false, mayArrive });
    return notice;
  };
  const rolledBack = `I was interrupted as I set out to ${summary}, before anything changed. I have rolled it back.`;

  const plan = journalPlan(workspace, number);
  if (!plan) {
    return drop(
      `${named(operation)} was interrupted, and its entry in my journal is damaged, so I left everything as it is. What it replaced is listed by \`git for-each-ref ${PINS}${number}\``,
    );
  }
  const push = pushOf(plan, workspace.hosted);
  if (!journal.operations.hasBegunWriting(number)) {
    if (!push || !(await confirmPush(workspace, push))) return drop(rolledBack, Boolean(push));
    journal.operations.beginWriting(number);
  }
  const late = FILE_PARTS.flatMap((part) =>
    HoldingArea.leftOver(repository, part).flatMap((area) => area.empty(changesIn(plan, part), { wasCutShort: true })),
  );
  const remaining = await remainingChanges(repository, plan);
  const reachesFurther = push || plan.forgets || plan.before.pullRequests.size > 0;
  if (!remaining.begun && !reachesFurther) return drop(rolledBack);

  late.push(...(await writeState(repository, remaining, reflogMessage(plan))));
  if (plan.before.files.size + plan.before.index.size > 0) await refreshIndex(repository);
  if (plan.forgets) await forgetOnRequest(workspace, plan.forgets);
  const pullRequests = await settlePullRequests(workspace.forge, plan);
  const failures = pullRequests.flatMap((result) =>
    'failure' in result ? `I could not ${result.action} the pull request from ${result.wanted.head}` : [],
  );
  journal.operations.finish(number, JSON.stringify(pullRequests));
  return [`${named(operation)} was interrupted. ${outcome(remaining)}`, ...describeLateSaves(late), ...failures].join(
    '\n',
  );
}

function outcome({ changedSince, isObsolete }: RemainingChanges): string {
  const names = joined([...new Set(changedSince)]);
  if (isObsolete) return `Since then ${names} moved, so I kept what it had done and left the rest undone.`;
  return `I have now finished it.${names ? ` I left alone what has changed since: ${names}` : ''}`;
}
