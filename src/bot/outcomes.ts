// How an operation ended, as told at its approval, or later from the journal.

import { readCommit } from '../git/commits.js';
import { peel } from '../git/history.js';
import { isTag, shortId, shortName } from '../git/names.js';
import { isOnBranch } from '../git/refs.js';
import type { Repository } from '../git/repository.js';
import type { OperationRow } from '../journal/operations.js';
import { readStored } from '../journal/stored.js';
import type { RefMove } from '../plan/plan.js';
import { refMoves } from '../plan/plan.js';
import { changesIn } from '../plan/state.js';
import { decodePlan } from '../plan/stored.js';
import { type Block, list, text, warning } from '../reply/blocks.js';
import { describeCommit } from '../resolvers/commits.js';
import { specOf } from '../specs/specs.js';
import { capped } from '../text/phrases.js';
import type { Applied } from '../workspace/apply/apply.js';
import { describeLateSaves } from '../workspace/apply/holding-area.js';
import { pullRequestResultsSchema } from '../workspace/apply/pull-requests.js';
import type { HookReport } from '../workspace/apply/reporting-hooks.js';
import { journalPlan } from '../workspace/pinned.js';
import type { Draft } from '../workspace/view/draft.js';
import type { Workspace } from '../workspace/workspace.js';
import { bounded } from './bounded.js';
import { pullRequestBlocks, retries } from './host/results.js';
import { pathsIn } from './mentions.js';
import type { Reply } from './messages.js';
import type { Proposal } from './proposals.js';
import { loadProposal, planForReply } from './proposals.js';
import type { Request, Response } from './request.js';
import { requestName } from './request.js';

const MOST_REFS = 10;

export const MAY_ARRIVE = 'The remote did not have my push when I last looked. Should it still turn up, I will say so.';

/** Identifies one outcome. A number is not enough: a failed push may yet arrive, and a new journal restarts at 1. */
export const receiptOf = ({ planId, number, status }: Pick<OperationRow, 'planId' | 'number' | 'status'>): string =>
  `${planId} ${number} ${status}`;

export async function doneResponse(
  workspace: Workspace,
  repository: Repository,
  { id, request, commands, afterwards }: Proposal,
  applied: Applied,
): Promise<Response> {
  return {
    kind: 'done',
    intent: requestName(request),
    blocks: [...(await doneBlocks(repository, workspace.hosted, applied)), ...reminders(request)],
    plan: planForReply({ workspace }, id, applied.plan, commands),
    update: { planId: id, state: 'applied', approvers: workspace.journal.plans.approvers(id) },
    alternatives: [...retries(applied.pullRequests), ...afterwards],
    mentions: pathsIn(applied.plan),
    receipt: receiptOf({ planId: id, number: applied.number, status: 'done' }),
  };
}

/** Rebuilds the reply for an ended operation from the journal. It works without the remote or the clone. */
export async function outcomeFromJournal(workspace: Workspace, operation: OperationRow): Promise<Reply> {
  const { number, planId, summary, status } = operation;
  const { operations } = workspace.journal;
  const briefly = (kind: Reply['kind'], ...sentences: string[]): Reply => ({
    kind,
    intent: 'unsupported',
    blocks: sentences.map(text),
    choices: [],
    receipt: receiptOf(operation),
  });
  if (status !== 'done') {
    const doubts = operations.inDoubt().some((other) => other.number === number) ? [MAY_ARRIVE] : [];
    return briefly(
      'error',
      `I was interrupted as I set out to ${summary}`,
      journalPlan(workspace, number)
        ? 'Nothing was changed. Approve it again if you still want it.'
        : 'Its entry in my journal is damaged, so I cannot tell how far it got. Check with "what happened?"',
      ...doubts,
    );
  }
  try {
    const draft = (await workspace.draft().catch(() => null)) ?? ((await workspace.emptyDraft?.()) as Draft);
    const {
      alternatives: _,
      mentions: __,
      ...reply
    } = await doneResponse(workspace, draft.repository, loadProposal({ workspace }, planId), {
      number,
      plan: decodePlan(operations.planOf(number)),
      pullRequests: readStored(pullRequestResultsSchema, operations.pullRequestsOf(number)),
      lateSaves: [],
    });
    return { ...reply, blocks: reply.blocks.map(bounded), choices: [] };
  } catch {
    // The journal entry is damaged, so give only the number and the summary.
    return briefly('done', `Done. That was operation ${number}: ${summary}`);
  }
}

function reminders({ steps }: Request): Block[] {
  return [...new Set(steps.flatMap(({ name }) => specOf(name).reminder ?? []))].map(warning);
}

async function doneBlocks(
  repository: Repository,
  hosted: boolean,
  { number, plan, pullRequests, lateSaves, hookReports = [] }: Applied,
): Promise<Block[]> {
  if (plan.forgets)
    return [
      text(
        `Done. My copies are gone${hosted ? '' : ', and git will delete what nothing else refers to when it next collects garbage'}.`,
      ),
    ];
  const moves = refMoves(plan, hosted);
  const rows = await Promise.all(moves.slice(0, MOST_REFS + 1).map((move) => describeResult(repository, hosted, move)));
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

async function describeResult(repository: Repository, hosted: boolean, { name, to, remote }: RefMove): Promise<string> {
  const label = `${isTag(name) ? 'tag ' : ''}${shortName(name)}${remote && !hosted ? ` on ${remote}` : ''}`;
  if (!to) return `${label} is gone`;
  const described = peel(repository, to).then(async (id) => describeCommit(await readCommit(repository, id)));
  // The result must be told even where the commit cannot be read.
  return `${label} is at ${await described.catch(() => shortId(to))}`;
}
