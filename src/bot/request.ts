import * as z from 'zod';
import type { Reading } from '../language/understanding.js';
import type { Block } from '../reply/blocks.js';
import type { Mention } from '../reply/spans.js';
import { EVERY_MATCH, fileQuestion } from '../resolvers/files.js';
import type { Offer, OpenArgument } from '../resolvers/questions.js';
import { checkedStep } from '../specs/schemas.js';
import type { RequestName, RequestStep } from '../specs/specs.js';
import { specOf } from '../specs/specs.js';
import { compact } from '../text/compact.js';
import { intentSchema } from '../translation/intent.js';
import { translate } from '../translation/translate.js';
import type { Reply } from './messages.js';

/** Release 0.1.0 stored an Intent for each step. */
const storedStep = z.union([
  z.strictObject({ name: z.string(), args: z.looseObject({}) }).transform(checkedStep),
  intentSchema.transform((intent) => translate(intent).step),
]);

/** All that is needed to run a request again: its steps, and the answers given so far. */
export const requestSchema = z.object({
  steps: z.array(storedStep).min(1),
  decisions: z.record(z.string(), z.string()),
  /** Words that limit it and were not understood. It does not run until the user has heard so. */
  unclear: z.array(z.string()).optional(),
  /** A pull request that the words gave to a step that takes none. The request is then refused. */
  strayPullRequest: z
    .object({ step: z.int(), number: z.int(), url: z.string().optional(), target: z.string().optional() })
    .optional(),
  /** What the user wants left alone. A plan that would change it becomes a question. */
  spared: z
    .object({
      files: z.array(z.string()).optional(),
      names: z.array(z.string()).optional(),
      remote: z.boolean().optional(),
    })
    .optional(),
  /** Which words were taken for what, should the user ask why. */
  glosses: z.array(z.object({ words: z.string(), meaning: z.string() })).optional(),
});
export type Request = z.infer<typeof requestSchema>;

export interface Alternative {
  label: string;
  request: Request;
}

/** A reply before its choices are given ids. */
export interface Response {
  kind: Reply['kind'];
  intent: RequestName;
  blocks: Block[];
  alternatives?: Alternative[];
  plan?: Reply['plan'];
  update?: Reply['update'];
  private?: true;
  keepsWaiting?: true;
  receipt?: string;
  /** What the blocks name besides commits and refs. */
  mentions?: Mention[];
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
  asks?: OpenArgument;
  /** Only the likeliest of several readings, so no follow-up may build on it. */
  isGuess?: boolean;
}

export function requestRead({ steps, unclear, spared, glosses, groups = [], strayPullRequest }: Reading): Request {
  const decisions = Object.fromEntries(groups.map((words) => [fileQuestion(words), EVERY_MATCH]));
  return { steps, decisions, unclear, ...compact({ spared, glosses, strayPullRequest }) };
}

export const requestOf = (...steps: RequestStep[]): Request => ({ steps, decisions: {} });

/** The name that a reply goes by. */
export const requestName = ({ steps }: Request): RequestName => (steps[0] as RequestStep).name;

/** The whole request as it would be if the offer, made by one of its steps, were taken. */
export function takingOffer(request: Request, index: number, offer: Offer): Alternative {
  const { name, args } = request.steps[index] as RequestStep;
  const {
    label,
    first = [],
    instead = [{ name, args: compact({ ...args, ...offer.with }) ?? {} } as RequestStep],
  } = offer;
  const steps = request.steps.toSpliced(index, 1, ...first, ...instead);
  return {
    label,
    request: { steps, ...compact({ spared: request.spared }), decisions: { ...request.decisions, ...offer.decisions } },
  };
}

/** What the steps do, whatever their arguments: "make a tag, then push to the remote". */
export const describeSteps = (steps: readonly RequestStep[]): string =>
  steps.map(({ name }) => specOf(name).summary.toLowerCase()).join(', then ');
