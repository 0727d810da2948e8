import * as z from 'zod';
import { checkedStep } from '../../specs/schemas.js';
import { counted } from '../../text/phrases.js';
import type { LanguageContext } from '../understanding.js';
import { instructions } from './instructions.js';
import type { ModelSettings } from './settings.js';

/** A local server may have to load the model first. */
const USUAL_TIMEOUT_MS = 60_000;
const MOST_NAMES = 200;
const MOST_STEPS = 5;

const completionSchema = z.object({
  choices: z.tuple([z.object({ message: z.object({ content: z.string() }) })], z.unknown()),
});
/** Models often write the arguments beside the name, which is as good. */
const stepSchema = z
  .looseObject({ name: z.string(), args: z.looseObject({}).optional() })
  .transform(({ name, args, ...rest }) => checkedStep({ name, args: { ...rest, ...args } }));
const readingSchema = z.object({
  steps: z.array(stepSchema).min(1).max(MOST_STEPS),
  unclear: z.array(z.string().max(200)).max(MOST_STEPS).default([]),
});

export type ModelReading = z.infer<typeof readingSchema>;

/** Has a language model read the request. It sees the words and ref names only. Rejects on a timeout, an error or invalid output. */
export async function askModel(
  { url, model, key, timeoutMs = USUAL_TIMEOUT_MS }: ModelSettings,
  request: string,
  context: LanguageContext,
): Promise<ModelReading> {
  const { branches = [], tags = [], remotes, currentBranch, now = new Date() } = context;
  // Where there are too many to send, those that the request mentions go first.
  const some = (names: readonly string[]): string[] =>
    [...new Set([...names.filter((name) => request.includes(name)), ...names])].slice(0, MOST_NAMES);
  const facts = { request, now, currentBranch, branches: some(branches), tags: some(tags), remotes };
  const base = url.replace(/\/+$/, '').replace(/\/chat\/completions$/, '');
  const response = await fetch(`${base}/chat/completions`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...(key && { authorization: `Bearer ${key}` }) },
    body: JSON.stringify({
      model,
      stream: false,
      messages: [
        { role: 'system', content: instructions() },
        { role: 'user', content: JSON.stringify(facts) },
      ],
    }),
    // The request and the key go to the address that was configured, and to no other.
    redirect: 'error',
    signal: AbortSignal.timeout(timeoutMs),
  }).catch((error: Error) => {
    throw error.name === 'TimeoutError'
      ? new Error(`it did not answer within ${counted(timeoutMs / 1000, 'second')}`)
      : error;
  });
  if (!response.ok) throw new Error(`it answered with status ${response.status}`);
  const { content } = parsed(completionSchema, await response.json()).choices[0].message;
  // Models write null for what they were told to leave out.
  return parsed(
    readingSchema,
    JSON.parse(jsonIn(content), (_, value: unknown) => value ?? undefined),
  );
}

function parsed<T>(schema: z.ZodType<T>, value: unknown): T {
  const { data, error } = schema.safeParse(value);
  const [issue] = error?.issues ?? [];
  if (issue)
    throw new Error(`its answer has the wrong form (${issue.path.join('.') || 'as a whole'}: ${issue.message})`);
  return data as T;
}

/** Without a fence around it, or the reasoning before it, whose opening tag some servers leave out. */
function jsonIn(content: string): string {
  const answer = content.replace(/^.*<\/think>|<think>.*$/gs, '');
  const json = answer.slice(answer.indexOf('{'), answer.lastIndexOf('}') + 1);
  if (!json) throw new Error('its answer holds no JSON');
  return json;
}
