import { readFileSync } from 'node:fs';
import * as z from 'zod';
import { packagePath } from '../../package-root.js';
import { SPECS } from '../../specs/specs.js';
import { once } from '../data-file.js';
import { intentSchema } from '../intent.js';
import type { LanguageContext } from '../understanding.js';
import type { ModelSettings } from './settings.js';

const USUAL_TIMEOUT_MS = 10_000;
const MOST_NAMES = 200;
const MOST_STEPS = 5;

const completionSchema = z.object({
  choices: z.tuple([z.object({ message: z.object({ content: z.string() }) })], z.unknown()),
});
const readingSchema = z.object({
  steps: z.array(intentSchema).min(1).max(MOST_STEPS),
  unclear: z.array(z.string().max(200)).max(MOST_STEPS).default([]),
});

export type ModelReading = z.infer<typeof readingSchema>;

const instructions = once(() =>
  readFileSync(packagePath('prompts', 'understand.md'), 'utf8')
    .replace('{{intents}}', () =>
      SPECS.map(({ name, summary }) => [name, summary])
        .map(([name, meaning]) => `- ${name}: ${meaning}`)
        .join('\n'),
    )
    .replace('{{schema}}', () => JSON.stringify(z.toJSONSchema(intentSchema, { reused: 'ref' }))),
);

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
      messages: [
        { role: 'system', content: instructions() },
        { role: 'user', content: JSON.stringify(facts) },
      ],
    }),
    // The request and the key go to the address that was configured, and to no other.
    redirect: 'error',
    signal: AbortSignal.timeout(timeoutMs),
  });
  if (!response.ok) throw new Error(`it answered with status ${response.status}`);
  const { content } = completionSchema.parse(await response.json()).choices[0].message;
  // Models like to wrap JSON in a fence, and to write null for what they were told to leave out.
  const json = content.slice(content.indexOf('{'), content.lastIndexOf('}') + 1);
  return readingSchema.parse(JSON.parse(json, (_, value: unknown) => value ?? undefined));
}
