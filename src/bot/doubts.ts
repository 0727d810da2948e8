import { isDeepStrictEqual } from 'node:util';
import type { Intent } from '../language/intent.js';
import type { LanguageContext, Understanding } from '../language/understanding.js';
import { text } from '../reply/blocks.js';
import { checkedStep } from '../specs/schemas.js';
import { specOf } from '../specs/specs.js';
import { translate } from '../translation/translate.js';
import type { Alternative, Request, Response } from './request.js';
import { requestName } from './request.js';
import { respond } from './respond.js';
import type { Turn } from './turn.js';

export type HeardRequest = Extract<Understanding, { kind: 'request' }>;

const MOST_READINGS = 3;

export function requestHeard({ steps, unclear }: Pick<HeardRequest, 'unclear'> & { steps: Intent[] }): Request {
  const translated = steps.map(translate);
  const leftOver = translated.flatMap((each) => each.unclear);
  const [strayPullRequest] = steps.flatMap(({ pullRequest, target }, step) =>
    pullRequest && !('pullRequest' in (translated[step]?.step.args ?? {})) ? { ...pullRequest, target, step } : [],
  );
  return {
    steps: translated.map(({ step }) => checkedStep(step)),
    decisions: {},
    unclear: [...unclear, ...leftOver],
    strayPullRequest,
  };
}

function readingsOf(heard: HeardRequest): Request[] {
  const [first, ...rest] = heard.steps;
  return [first, ...heard.alternatives]
    .filter(({ name }) => name !== 'unsupported')
    .slice(0, MOST_READINGS)
    .map((reading) =>
      requestHeard({ steps: [reading, ...rest], unclear: heard.unclearAs?.(reading.name) ?? heard.unclear }),
    );
}

const asChoice = (request: Request): Alternative => ({ label: specOf(requestName(request)).summary, request });

/** Runs a request that was surely understood. One about git that nothing covers also gets the nearest things that are. */
export async function actOn(turn: Turn, heard: HeardRequest): Promise<Response> {
  const response = await respond(turn, requestHeard(heard));
  if (response.intent !== 'unsupported' || !heard.isAboutGit) return response;
  return {
    ...response,
    alternatives: [...readingsOf(heard).slice(0, 2).map(asChoice), ...(response.alternatives ?? [])],
  };
}

/** Where the offline parser is unsure, a language model has its say if there is one; otherwise the user picks. */
export async function settleDoubt(
  turn: Turn,
  words: string,
  heard: HeardRequest,
  context: LanguageContext,
): Promise<Response> {
  const readings = readingsOf(heard);
  const byModel = await modelReading(turn, words, context);
  if (byModel) {
    // Where it found no more than we did, it has not dealt with the words that we could not.
    const response = await respond(
      turn,
      readings.find(({ steps }) => isDeepStrictEqual(steps, byModel.steps)) ?? byModel,
    );
    return {
      ...response,
      blocks: [...response.blocks, text('I was unsure of your words, so this is how a language model read them.')],
    };
  }
  return {
    kind: 'question',
    intent: heard.steps[0].name,
    blocks: [text('I am not sure what you mean. Is it one of these? If not, try other words.')],
    alternatives: readings.map(asChoice),
    pending: { request: requestHeard(heard), step: 0, isGuess: true },
  };
}

async function modelReading(
  { languageModel, onProgress }: Turn,
  words: string,
  context: LanguageContext,
): Promise<Request | undefined> {
  if (!languageModel) return undefined;
  onProgress?.({ task: 'Asking the language model' });
  const { askModel } = await import('../language/model/ask-model.js');
  // Whatever goes wrong, the offline readings are still there; `mulligan doctor` says what it was.
  const reading = await askModel(languageModel, words, context).catch(() => undefined);
  return reading && reading.steps[0]?.name !== 'unsupported' ? { ...reading, decisions: {} } : undefined;
}
