// From the readings of a message to a response: the sure one is acted on, and otherwise the user picks.
import { isDeepStrictEqual } from 'node:util';
import type { LanguageContext, Reading, Understanding } from '../language/understanding.js';
import { text } from '../reply/blocks.js';
import { checkedStep } from '../specs/schemas.js';
import { specOf } from '../specs/specs.js';
import { capitalised, joined } from '../text/phrases.js';
import { replacePending } from './approval.js';
import type { Alternative, Request, Response } from './request.js';
import { requestName, requestOf, requestRead } from './request.js';
import { respond } from './respond.js';
import { type Trial, tryReading } from './trial.js';
import type { Turn } from './turn.js';
import { isSettled, surest } from './weighing.js';

export type HeardRequest = Extract<Understanding, { kind: 'request' }>;

/** Above this, the other readings could not win whatever the repository says, so they are not tried. */
const CERTAIN = 0.95;
const MOST_TRIALS = 8;
const MOST_CHOICES = 3;

export const isCertain = ({ readings: [best] }: HeardRequest): boolean => best.probability >= CERTAIN;

/** A follow-up's reading stands for the step that was waiting, among the others of its request. */
function requestFor({ conversation: { pending } }: Turn, reading: Reading): Request {
  const read = requestRead(reading);
  if (!reading.revises || !pending) return read;
  const { steps, decisions, spared } = pending.request;
  return {
    ...read,
    steps: steps.toSpliced(pending.step, 1, ...read.steps),
    decisions: { ...decisions, ...read.decisions },
    spared: (spared ?? read.spared) && { ...spared, ...read.spared },
  };
}

const actOn = (turn: Turn, reading: Reading): Promise<Response> =>
  (reading.revises ? replacePending : respond)(turn, requestFor(turn, reading));

export async function settle(
  turn: Turn,
  words: string,
  heard: HeardRequest,
  context: LanguageContext,
): Promise<Response> {
  const [best] = heard.readings;
  if (isCertain(heard)) return actOn(turn, best);
  const trials: Trial[] = [];
  for (const reading of heard.readings.slice(0, MOST_TRIALS)) {
    const whole = { ...reading, steps: requestFor(turn, reading).steps };
    trials.push({ ...(await tryReading(turn, whole, reading.steps[0]?.name === best.steps[0]?.name)), reading });
    if (isSettled(trials)) break;
  }
  const winner = surest(trials);
  if (!winner) return (await byLanguageModel(turn, words, heard, context)) ?? ask(turn, heard, trials);
  const response = await actOn(turn, winner.reading);
  if (response.kind !== 'refusal') return response;
  const others = choicesAmong(
    turn,
    trials.filter(({ kind }) => kind !== 'impossible' && kind !== 'question'),
  );
  return { ...response, alternatives: [...others.slice(0, 2), ...(response.alternatives ?? [])] };
}

function choicesAmong(turn: Turn, trials: readonly Trial[]): Alternative[] {
  const distinct = trials.filter(
    (trial, i) =>
      trial.reading.steps[0]?.name !== 'unsupported' &&
      !trials.slice(0, i).some(({ effect }) => effect === trial.effect),
  );
  const labels = distinct.map(({ summary, reading: { glosses = [] } }, i) => {
    const isShared = distinct.some((other, j) => j !== i && other.summary === summary);
    const meant = glosses.map(({ words, meaning }) => `"${words}" is ${meaning}`).join('; ');
    return capitalised(summary) + (isShared && meant ? ` (${meant})` : '');
  });
  return distinct
    .map(({ reading }, i) => ({ label: labels[i] as string, request: requestFor(turn, reading) }))
    .filter(({ label }, i) => labels.indexOf(label) === i)
    .slice(0, MOST_CHOICES);
}

/** The words that two readings of the same request take differently. */
function doubtfulWords([first, second]: readonly Reading[]): string[] {
  if (!first || !second || first.steps[0]?.name !== second.steps[0]?.name) return [];
  const [a, b] = [first.glosses ?? [], second.glosses ?? []];
  const differing = [...a, ...b].filter(
    (gloss) => ![a, b].every((all) => all.some((other) => isDeepStrictEqual(other, gloss))),
  );
  return [...new Set(differing.map(({ words }) => `"${words}"`))];
}

function ask(turn: Turn, { readings: [best], names }: HeardRequest, trials: readonly Trial[]): Response {
  const possible = trials.filter(({ kind }) => kind !== 'impossible');
  const choices = choicesAmong(turn, possible.length > 0 ? possible : trials);
  const bare = names
    .filter((name) => name !== 'unsupported' && !trials.some(({ reading }) => reading.steps[0]?.name === name))
    .slice(0, Math.max(0, 2 - choices.length))
    .map((name) => ({ label: specOf(name).summary, request: requestOf(checkedStep({ name })) }));
  const doubtful = doubtfulWords(possible.map(({ reading }) => reading));
  const doubt = doubtful.length > 0 ? `how you mean ${joined(doubtful)}` : 'what you mean';
  const request = requestFor(turn, best);
  return {
    kind: 'question',
    intent: requestName(request),
    blocks: [text(`I am not sure ${doubt}. Is it one of these? If not, try other words.`)],
    alternatives: [...choices, ...bare],
    pending: { request, step: 0, isGuess: true },
  };
}

/** Where the parser is unsure, a language model has its say if there is one. */
async function byLanguageModel(
  turn: Turn,
  words: string,
  heard: HeardRequest,
  context: LanguageContext,
): Promise<Response | undefined> {
  if (!turn.languageModel) return undefined;
  turn.onProgress?.({ task: 'Asking the language model' });
  const { askModel } = await import('../language/llm/ask-model.js');
  // Whatever goes wrong, the parser's readings are still there; `mulligan doctor` says what it was.
  const read = await askModel(turn.languageModel, words, context).catch(() => undefined);
  if (!read || read.steps[0]?.name === 'unsupported') return undefined;
  // Where it found no more than we did, it has not dealt with the words that we could not.
  const same = heard.readings.find(({ steps }) => isDeepStrictEqual(steps, read.steps));
  const response = await respond(turn, same ? requestRead(same) : { ...read, decisions: {} });
  return {
    ...response,
    blocks: [...response.blocks, text('I was unsure of your words, so this is how a language model read them.')],
  };
}
