import { PushRejected, RefsRejected, RejectedOnArrival } from '../../git/network.js';
import type { NewOperation, OperationRow } from '../../journal/operations.js';
import type { Plan } from '../../plan/plan.js';
import { changesNothing, invert, type Transition } from '../../plan/state.js';
import { encodePlan } from '../../plan/stored.js';
import { causeOf, Problem, Refusal } from '../../text/problem.js';
import { requireNotInUse, requireUnchanged, StalePlan } from './checks.js';
import { finalise } from './finalise.js';
import { forgetOnRequest } from './forget.js';
import type { LateSave } from './holding-area.js';
import type { LockedWorkspace } from './locked-workspace.js';
import { pinOperation } from './pins.js';
import { type PullRequestResult, settlePullRequests } from './pull-requests.js';
import { recoverInterrupted, reflogMessage, requireSettled } from './recover.js';
import { remainingChanges } from './remaining-changes.js';
import { confirmPush, driftOnRemote, type Push, pushOf, sendPush } from './remote.js';
import type { HookReport } from './reporting-hooks.js';
import { writeState } from './write-state.js';

/** Who asked for a plan, for the journal. */
export type RequestedBy = Pick<NewOperation, 'planId' | 'conversation' | 'requester' | 'intent'>;

export interface Applied {
  number: number;
  /** As applied: signing or a hook may have changed the ids of new commits. */
  plan: Plan;
  pullRequests: PullRequestResult[];
  lateSaves: LateSave[];
  hookReports?: HookReport[];
}

export class AlreadyApplied extends Refusal {
  constructor({ number, status }: Pick<OperationRow, 'number' | 'status'>) {
    super(
      status === 'done'
        ? `That plan was already carried out, as operation ${number}`
        : `That plan has begun as operation ${number}, and I do not know yet how it ends.`,
      status === 'done' ? `To take it back, say "undo operation ${number}"` : 'I will say so once I do.',
    );
  }
}

/** The only code that changes a repository. It knows no recipe, only the two states. */
export async function applyPlan(
  workspace: LockedWorkspace,
  previewed: Plan,
  requestedBy: RequestedBy,
): Promise<Applied> {
  const { repository, journal } = workspace;
  // Another process may have died, or cancelled the plan, while this one waited for the lock.
  await recoverInterrupted(workspace);
  requireSettled(workspace, requestedBy.planId);
  const earlier = journal.operations.ofPlan(requestedBy.planId);
  if (earlier) throw new AlreadyApplied(earlier);
  requireNotCancelled(workspace, requestedBy);
  await requireUnchanged(repository, previewed);
  await requireNotInUse(repository, previewed);
  const plan = workspace.hosted ? previewed : await finalised(workspace, previewed);

  const number = begin(workspace, plan, requestedBy);
  const push = pushOf(plan, workspace.hosted);
  await pinOperation(repository, number, plan).catch((error: unknown) => {
    journal.operations.fail(number);
    throw error;
  });
  if (push) await pushOrFail(workspace, number, push);
  let lateSaves: LateSave[];
  try {
    journal.operations.beginWriting(number);
    lateSaves = await writeState(repository, plan, reflogMessage(plan));
  } catch (error) {
    // A push cannot be taken back unasked, so the operation stays open and the next run finishes it.
    if (push) throw unfinished('The push went through, but I could not finish here', error);
    await rollBack(workspace, number, plan, error);
    // If the write failed because the repository changed meanwhile, report that instead.
    await requireUnchanged(repository, plan);
    throw error;
  }
  if (plan.forgets) await forgetOnRequest(workspace, plan.forgets);
  const pullRequests = await settlePullRequests(workspace.forge, plan);
  try {
    journal.operations.finish(number, JSON.stringify(pullRequests));
  } catch (error) {
    throw unfinished('I made the change, but could not note that in my journal', error);
  }
  return { number, plan, pullRequests, lateSaves };
}

function requireNotCancelled({ journal }: LockedWorkspace, { planId }: RequestedBy): void {
  if (journal.plans.get(planId)?.status === 'cancelled') throw new StalePlan(['the plan was cancelled']);
}

/** Journals the operation. Cancelling takes no lock, so the last check for a cancel is in the same transaction. */
function begin(workspace: LockedWorkspace, plan: Plan, requestedBy: RequestedBy): number {
  const { journal, worktree } = workspace;
  const { summary, links } = plan;
  let number = 0;
  journal.together(() => {
    requireNotCancelled(workspace, requestedBy);
    number = journal.operations.begin({
      ...requestedBy,
      worktree,
      summary,
      links: JSON.stringify(links),
      plan: encodePlan(plan),
    });
  });
  return number;
}

async function finalised({ repository }: LockedWorkspace, plan: Plan): Promise<Plan> {
  const result = await finalise(repository, plan);
  // A hook may edit files, and a passphrase prompt leaves time for anything.
  if (result !== plan) await requireUnchanged(repository, result);
  return result;
}

async function pushOrFail(workspace: LockedWorkspace, number: number, push: Push): Promise<void> {
  try {
    await sendPush(workspace, push);
  } catch (error) {
    const isUncertain = !(error instanceof PushRejected) || error instanceof RejectedOnArrival;
    const arrived =
      isUncertain &&
      (await confirmPush(workspace, push, { exactly: error instanceof RejectedOnArrival }).catch(() => {
        throw unfinished('I lost touch with the remote, and cannot yet tell whether the push arrived', error);
      }));
    if (arrived) return;
    workspace.journal.operations.fail(number, { mayArrive: !(error instanceof PushRejected) });
    const drift = error instanceof RefsRejected ? await driftOnRemote(workspace, push).catch(() => []) : [];
    throw drift.length > 0 ? new StalePlan(drift) : error;
  }
}

async function rollBack(
  { repository, journal }: LockedWorkspace,
  number: number,
  plan: Plan,
  cause: unknown,
): Promise<void> {
  const wayBack = (): Promise<Transition> => remainingChanges(repository, invert(plan));
  const isBack = await wayBack()
    .then((rest) => writeState(repository, rest, 'mulligan: roll back a failed operation'))
    .then(
      () => true,
      // The same fault may fail just the rollback's last step, such as the index refresh. Check what is left.
      () => wayBack().then(changesNothing, () => false),
    );
  if (!isBack) throw unfinished('I was stopped halfway', cause);
  journal.operations.fail(number);
}

/** The operation stays open, and is settled as soon as it can be. */
export class Unfinished extends Problem {}

function unfinished(what: string, cause: unknown): Problem {
  return new Unfinished(
    `${what}. ${causeOf(cause)}`,
    'Nothing is lost. Once that is fixed, ask me anything and I will settle it first.',
  );
}
