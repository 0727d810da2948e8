import { readCommit } from '../git/commits.js';
import { peel } from '../git/history.js';
import { isTag, shortName } from '../git/names.js';
import { isOnBranch } from '../git/refs.js';
import type { Intent } from '../language/intent.js';
import { type RefMove, refMoves } from '../plan/plan.js';
import { changesIn } from '../plan/state.js';
import { RECIPES } from '../recipes/recipes.js';
import { type Block, list, text, warning } from '../reply/blocks.js';
import { describeCommit } from '../request/commits.js';
import { discussedAfter } from '../request/discussed.js';
import { capped } from '../text/phrases.js';
import { Refusal } from '../text/problem.js';
import { AlreadyApplied, type Applied } from '../workspace/apply/apply.js';
import { StalePlan } from '../workspace/apply/checks.js';
import { describeLateSaves } from '../workspace/apply/holding-area.js';
import type { HookReport } from '../workspace/apply/reporting-hooks.js';
import { failure } from './failures.js';
import { pullRequestBlocks, retries } from './host/results.js';
import type { PlanUpdate } from './messages.js';
import { loadProposal, type Proposal, planForReply } from './proposals.js';
import { type Request, type Response, requestOf } from './request.js';
import { respond } from './respond.js';
import { mayDecide, missingApproval, requireMayDecide, requireRequesterStillWrites } from './rights.js';
import type { Turn } from './turn.js';

const MOST_REFS = 10;

/** The plan can no longer be approved, though its request may still make sense. */
class Lapsed extends Refusal {}

export async function approve(turn: Turn, planId: string): Promise<Response> {
  const { workspace, conversation, person, roles } = turn;
  const { journal } = workspace;
  const proposal = loadProposal(turn, planId);
  const { request, requester, plan, commands } = proposal;
  const intent = (request.steps[0] as Intent).name;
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
    journal.plans.approve(planId, person.id);
    const missing = missingApproval(roles, proposal, journal.plans.approvers(planId));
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
    return {
      kind: 'done',
      intent,
      blocks: [...(await doneBlocks(turn, applied)), ...reminders(request)],
      plan: planForReply(turn, planId, applied.plan, commands),
      update: update('applied'),
      alternatives: [...retries(applied.pullRequests), ...proposal.afterwards],
      pending,
    };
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
  if (earlier?.status === 'done') throw new AlreadyApplied(earlier.number);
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
  const earlier = journal.operations.ofPlan(planId);
  if (earlier) throw new AlreadyApplied(earlier.number);
  journal.plans.cancel(planId);
  const pending = turn.conversation.pending?.planId === planId ? null : undefined;
  return {
    kind: 'answer',
    intent: (request.steps[0] as Intent).name,
    blocks: [text('Cancelled. Nothing was changed.')],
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
  return respond(turn, requestOf({ name: 'undo_operation', number: operation.number }));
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
  turn.workspace.journal.plans.cancel(replaced.id);
  return { ...response, update: { planId: replaced.id, state: 'replaced', approvers: [] } };
}

function reminders({ steps }: Request): Block[] {
  return [...new Set(steps.flatMap(({ name }) => RECIPES[name]?.reminder ?? []))].map(warning);
}

async function doneBlocks(
  turn: Turn,
  { number, plan, pullRequests, lateSaves, hookReports = [] }: Applied,
): Promise<Block[]> {
  if (plan.forgets)
    return [
      text(
        `Done. My copies are gone${turn.workspace.hosted ? '' : ', and git will delete what nothing else refers to when it next collects garbage'}.`,
      ),
    ];
  const moves = refMoves(plan, turn.workspace.hosted);
  const rows = await Promise.all(moves.slice(0, MOST_REFS + 1).map((move) => describeResult(turn, move)));
  const switched = changesIn(plan, 'head').map(({ to }) =>
    isOnBranch(to) ? `you are on ${shortName(to)}` : 'you are on a detached HEAD',
  );
  const results = [...capped([...rows, ...moves.slice(rows.length).map(({ name }) => name)], MOST_REFS), ...switched];
  const wayBack = plan.links.some(({ kind }) => kind === 'undo') ? 'redo' : 'undo that';
  return [
    text(`Done. That was operation ${number}: ${plan.summary}`),
    ...(results.length > 0 ? [list(undefined, results)] : []),
    ...describeLateSaves(lateSaves).map(warning),
    ...hookReports.flatMap(hookBlocks),
    text(`To get back, say "${wayBack}".`),
    ...pullRequestBlocks(pullRequests),
  ];
}

function hookBlocks({ name, passed, words }: HookReport): Block[] {
  return [
    ...(passed ? [] : [warning(`Your ${name} hook failed. It runs afterwards, so the change itself is made.`)]),
    ...(words ? [{ type: 'code' as const, title: `Your ${name} hook said:`, lines: words.split('\n') }] : []),
  ];
}

async function describeResult({ draft }: Turn, { name, to, remote }: RefMove): Promise<string> {
  const label = `${isTag(name) ? 'tag ' : ''}${shortName(name)}${remote && !draft.hosted ? ` on ${remote}` : ''}`;
  return to
    ? `${label} is at ${describeCommit(await readCommit(draft.repository, await peel(draft.repository, to)))}`
    : `${label} is gone`;
}
