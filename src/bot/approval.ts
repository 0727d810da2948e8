import { Unreachable } from '../git/transfer.js';
import { text } from '../reply/blocks.js';
import { discussedAfter } from '../resolvers/discussed.js';
import { Refusal } from '../text/problem.js';
import { AlreadyApplied } from '../workspace/apply/apply.js';
import { StalePlan } from '../workspace/apply/checks.js';
import { clearAgain } from './clearance.js';
import { failure } from './failures.js';
import type { PlanUpdate } from './messages.js';
import { doneResponse, MAY_ARRIVE } from './outcomes.js';
import { Lapsed, loadProposal, type Proposal } from './proposals.js';
import { type Request, type Response, requestName, requestOf } from './request.js';
import { respond } from './respond.js';
import { mayDecide, missingApproval, requireMayDecide, requireRequesterStillWrites } from './rights.js';
import type { Turn } from './turn.js';

export async function approve(turn: Turn, planId: string): Promise<Response> {
  const { workspace, conversation, person, roles } = turn;
  const { journal } = workspace;
  const proposal = loadProposal(turn, planId);
  const { request, requester, plan } = proposal;
  const intent = requestName(request);
  const pending = conversation.pending?.planId === planId ? null : undefined;
  const update = (state: PlanUpdate['state']): PlanUpdate => ({
    planId,
    state,
    approvers: journal.plans.approvers(planId),
  });
  try {
    requireMayDecide(roles, person.id, proposal);
    requireOpen(turn, proposal);
    requireRequesterStillWrites(roles, proposal);
    if (turn.outage)
      throw new Unreachable(
        `I changed nothing, and the plan is still waiting. ${turn.outage.reason}`,
        'Approve it again in a while.',
      );
    const needs = { requester, needsSecondOpinion: await clearAgain(turn, proposal) };
    journal.plans.approve(planId, person.id);
    const missing = missingApproval(roles, needs, journal.plans.approvers(planId));
    if (missing)
      return {
        kind: 'answer',
        intent,
        blocks: [text(`Approved by ${person.name}, and nothing has changed yet. ${missing}`)],
        update: update('waiting'),
      };

    const applied = await workspace.apply(
      plan,
      { planId, conversation: proposal.conversation, requester, intent },
      turn.onProgress,
    );
    conversation.subject.commit = await discussedAfter(
      turn.draft.repository,
      conversation.subject.commit,
      applied.plan,
    );
    return { ...(await doneResponse(workspace, turn.draft.repository, proposal, applied)), pending };
  } catch (error) {
    const refusal = { ...failure(error, journal.file), intent };
    if (!(error instanceof StalePlan || error instanceof Lapsed)) return refusal;
    return {
      ...refusal,
      alternatives: [{ label: 'Preview it again', request }],
      update: update('lapsed'),
      pending: { request, step: 0 },
    };
  }
}

function requireOpen({ workspace }: Turn, { id, status, expiresAt }: Proposal): void {
  const earlier = workspace.journal.operations.ofPlan(id);
  if (earlier) throw new AlreadyApplied(earlier);
  if (status === 'cancelled')
    throw new Lapsed('That plan was cancelled or replaced, so I changed nothing.', 'I can preview it again.');
  if (Date.now() > expiresAt)
    throw new Lapsed('That preview has expired, so I changed nothing.', 'I can preview it again as things are now.');
}

export function cancel(turn: Turn, planId: string): Response {
  const { journal } = turn.workspace;
  const proposal = loadProposal(turn, planId);
  const { request } = proposal;
  requireMayDecide(turn.roles, turn.person.id, proposal);
  journal.together(() => {
    const earlier = journal.operations.ofPlan(planId);
    if (earlier) throw new AlreadyApplied(earlier);
    journal.plans.cancel(planId);
  });
  const isInDoubt = journal.operations.inDoubt().some((operation) => operation.planId === planId);
  const pending = turn.conversation.pending?.planId === planId ? null : undefined;
  return {
    kind: 'answer',
    intent: requestName(request),
    blocks: [
      text('Cancelled. Nothing was changed.'),
      ...(isInDoubt && turn.workspace.hosted ? [text(MAY_ARRIVE)] : []),
    ],
    update: { planId, state: 'cancelled', approvers: [] },
    pending,
  };
}

export function previewUndo(turn: Turn, planId: string): Promise<Response> {
  const operation = turn.workspace.journal.operations.ofPlan(planId);
  if (!operation)
    throw new Refusal(
      'That plan was not carried out, so there is nothing to undo.',
      'Say "what did you do?" to see my operations.',
    );
  return respond(turn, requestOf({ name: 'undo_operation', args: { number: operation.number } }));
}

export function choose(turn: Turn, choiceId: string): Promise<Response> {
  const request = turn.conversation.requestBehind(choiceId);
  const isCurrent = turn.conversation.choices.some(({ id }) => id === choiceId);
  return isCurrent ? replacePending(turn, request) : respond(turn, request);
}

/** Runs a request in place of the pending one, whose plan must not stay approvable beside its replacement. */
export async function replacePending(turn: Turn, request: Request): Promise<Response> {
  const planId = turn.conversation.pending?.planId;
  const response = await respond(turn, request);
  const replaced = planId && response.pending !== undefined ? loadProposal(turn, planId) : undefined;
  if (replaced?.status !== 'pending' || !mayDecide(turn.roles, turn.person.id, replaced)) return response;
  if (turn.workspace.journal.operations.ofPlan(replaced.id)) return response;
  turn.workspace.journal.plans.cancel(replaced.id);
  return { ...response, update: { planId: replaced.id, state: 'replaced', approvers: [] } };
}
