import { isRequestName, type RequestName } from '../specs/specs.js';
import { isApproval } from './approval.js';
import { readTypedCommands } from './commands/typed.js';
import { isTalk } from './labels/labels.js';
import { decode, type FoundStep } from './network/decode.js';
import { trainedWeights } from './network/weights.js';
import { readingsOf } from './readings.js';
import type { Guess, LanguageContext, ListsNeeded, Reading, Understanding } from './understanding.js';
import { isTelling } from './words/look-up.js';
import { normalise } from './words/normalise.js';
import type { Token } from './words/token.js';
import { isUnspaced, tokenise } from './words/tokenise.js';

const MOST_CHARACTERS = 4000;
/** This keeps the longest message under a second. Only Chinese, Japanese or a run of signs reaches it first. */
const MOST_TOKENS = 1000;
const CLEAR = 0.8;
const NEAREST_TO_NOTHING: RequestName[] = ['unsupported', 'help', 'status'];

/** Reads one message. */
export async function understand(text: string, context: LanguageContext = {}): Promise<Understanding> {
  if (text.length > MOST_CHARACTERS) return { kind: 'unreadable', cause: 'too_long' };
  const message = normalise(text);
  const tokens = tokenise(message);
  if (tokens.length > MOST_TOKENS) return { kind: 'unreadable', cause: 'too_long' };
  if (tokens.every(({ shape }) => shape === 'punctuation')) return { kind: 'unreadable', cause: 'empty' };
  if (isApproval(message)) return { kind: 'talk', says: 'yes' };
  const typed = readTypedCommands(message, context);
  if (typed) return { kind: 'request', readings: [typed], names: typed.steps.slice(0, 1).map(({ name }) => name) };

  const { labellings, names } = await decode(trainedWeights(), message, tokens, context);
  const steps = labellings[0]?.value ?? [];
  if (isOtherLanguage(tokens, steps)) return { kind: 'unreadable', cause: 'other_language' };
  const says = steps.at(-1)?.name ?? 'cancel';
  if (isTalk(says) && steps.every(({ name }) => isTalk(name))) return { kind: 'talk', says };
  const nothing: Reading = { steps: [{ name: 'unsupported', args: {} }], probability: 1, unclear: [] };
  const [best = nothing, ...others] = readingsOf(labellings, context);
  // A follow-up with words that the waiting request cannot take is most likely a request of its own.
  const alone = best.revises && best.unclear.length > 0 && (await understand(text, { ...context, pending: undefined }));
  if (alone && isClear(alone)) return alone;
  return { kind: 'request', readings: [best, ...others], names: names.filter(isRequestName) };
}

function isClear(understanding: Understanding): boolean {
  const best = understanding.kind === 'request' ? understanding.readings[0] : undefined;
  return Boolean(
    best && best.probability >= CLEAR && best.unclear.length === 0 && best.steps[0]?.name !== 'unsupported',
  );
}

/** Most of it is in a script that the model never saw. A name or a message may be in any. */
function isOtherLanguage(tokens: readonly Token[], steps: readonly FoundStep[]): boolean {
  const isForeign = ({ word }: Token): boolean => word.charCodeAt(0) > 0x24f && !isUnspaced(word);
  const words = tokens.filter(({ shape, quotation }) => shape === 'word' && !quotation);
  const spans = steps.flatMap((step) => step.spans);
  const own = words.filter(({ text }) => !spans.some((span) => span.text.includes(text)));
  return words.length > 0 && [words, own].every((list) => list.filter(isForeign).length * 2 >= list.length);
}

/** What the words could name or describe. Listing the files takes longer than the rest of a preview. */
export function listsNeeded(text: string, { branches = [], tags = [] }: LanguageContext = {}): ListsNeeded {
  if (text.length > MOST_CHARACTERS || isApproval(text)) return 'none';
  const telling = tokenise(normalise(text)).filter(
    (token) =>
      isTelling(token) && (token.shape === 'word' || !(branches.includes(token.text) || tags.includes(token.text))),
  );
  if (telling.length === 0) return 'none';
  // Plain words in quotes are a message, old or new.
  return telling.every(({ shape, quotation }) => shape === 'word' && quotation) ? 'titles' : 'all';
}

/** The likeliest requests of a message, with no repository to look at. */
export async function guessIntent(text: string): Promise<Guess> {
  const understanding = await understand(text, {});
  const names = understanding.kind === 'request' ? understanding.names : [];
  const [intent = 'unsupported', ...others] = new Set([...names, ...NEAREST_TO_NOTHING]);
  return { intent, alternatives: others.slice(0, 3) };
}
