import * as z from 'zod';
import { type Intent, type IntentName, intentSchema } from '../language/intent.js';
import type { Block } from '../reply/blocks.js';
import type { Offer, OpenDetail } from '../request/questions.js';
import type { Reply } from './messages.js';

/** All that is needed to run a request again: its steps, and the answers given so far. */
export const requestSchema = z.object({
  steps: z.array(intentSchema).min(1),
  decisions: z.record(z.string(), z.string()),
  /** Words that limit it and were not understood. It does not run until the user has heard so. */
  unclear: z.array(z.string()).optional(),
});
export type Request = z.infer<typeof requestSchema>;

export interface Alternative {
  label: string;
  request: Request;
}

/** A reply before its choices are given ids. */
export interface Response {
  kind: Reply['kind'];
  intent: IntentName;
  blocks: Block[];
  alternatives?: Alternative[];
  plan?: Reply['plan'];
  update?: Reply['update'];
  private?: true;
  receipt?: string;
  /** It failed in a way that a damaged repository would explain. */
  suggestsDamage?: true;
  /** What now awaits an answer or an approval. Left out, whatever was waiting goes on waiting. */
  pending?: Pending | null;
}

export interface Pending {
  request: Request;
  /** The step that a follow-up or an answer changes. */
  step: number;
  planId?: string;
  asks?: OpenDetail;
  /** Only the likeliest of several readings, so no follow-up may build on it. */
  isGuess?: boolean;
}

export const requestOf = (...steps: Intent[]): Request => ({ steps, decisions: {} });

/** The whole request as it would be if the offer, made by one of its steps, were taken. */
export function takingOffer(request: Request, step: number, { label, instead, decisions }: Offer): Alternative {
  const steps = instead ? request.steps.toSpliced(step, 1, ...instead) : request.steps;
  return { label, request: { steps, decisions: { ...request.decisions, ...decisions } } };
}
