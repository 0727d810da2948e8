import * as z from 'zod';
import type { PlanRow } from '../journal/plans.js';
import { readStored } from '../journal/stored.js';
import { type Plan, refMoves } from '../plan/plan.js';
import { decodePlan, encodePlan } from '../plan/stored.js';
import { Refusal } from '../text/problem.js';
import { newId } from './conversation.js';
import type { Reply } from './messages.js';
import { requestSchema } from './request.js';
import type { Turn } from './turn.js';

const proposalSchema = z.object({
  request: requestSchema,
  requester: z.string(),
  commands: z.array(z.string()),
  afterwards: z.array(z.object({ label: z.string(), request: requestSchema })),
  /** As judged at the preview; approval judges it again. */
  needsSecondOpinion: z.boolean(),
  /** The requester's addresses. Plans stored by release 0.1.0 have neither this nor `restores`. */
  emails: z.array(z.string()).readonly().optional(),
  restores: z.boolean().optional(),
});

type Details = z.infer<typeof proposalSchema>;

/** A previewed plan, waiting in the journal for approval. */
export type Proposal = Details & Omit<PlanRow, 'proposal' | 'plan'> & { plan: Plan };

/** The plan can no longer be approved, though its request may still make sense. */
export class Lapsed extends Refusal {}

export function saveProposal({ workspace, conversation, planLifetimeMs }: Turn, plan: Plan, details: Details): string {
  const id = newId('p');
  workspace.journal.plans.add({
    id,
    status: 'pending',
    conversation: conversation.key,
    worktree: workspace.worktree,
    expiresAt: Date.now() + planLifetimeMs,
    proposal: JSON.stringify(details),
    plan: encodePlan(plan),
  });
  return id;
}

export function loadProposal({ workspace }: Pick<Turn, 'workspace'>, id: string): Proposal {
  const row = workspace.journal.plans.get(id);
  if (!row) throw new Refusal(`I have no plan called ${id}`, 'Ask again, and approve the new preview.');
  if (row.worktree !== workspace.worktree)
    throw new Refusal('That plan was made in another worktree.', 'Approve it from there.');
  return { ...row, ...readStored(proposalSchema, row.proposal), plan: decodePlan(row.plan) };
}

export function planForReply(
  { workspace }: Pick<Turn, 'workspace'>,
  id: string,
  plan: Plan,
  commands: string[],
): NonNullable<Reply['plan']> {
  return { id, refs: refMoves(plan, workspace.hosted), commands };
}
