// From the model's scores to the likeliest ways of labelling a message.
import type { RequestName } from '../../specs/specs.js';
import { type Choices, choicesOf, isTalk, type StepName } from '../labels/labels.js';
import type { LanguageContext } from '../understanding.js';
import type { Token } from '../words/token.js';
import { featuresOf } from './features.js';
import { sigmoid, softmax } from './matrix.js';
import { type Scores, type StepScores, score } from './network.js';
import { combinations, likeliest, type Option } from './options.js';
import { type FoundSpan, spanOptions } from './spans.js';
import type { Header, Weights } from './weights.js';

const FAINT_START = 0.03;
/** How far apart two likely starts can be and still be one: "and", "then", "also". */
const NEAR = 2;
const MOST_REQUESTS = 4;
const MOST_SPLITS = 3;
/** Short of this, a message that may have several steps is ranked as a whole. */
const SURE_SPLIT = 0.8;

export interface FoundStep {
  name: StepName;
  spans: FoundSpan[];
  choices: Choices;
  /** Its part of the message. */
  text: string;
}

interface Scored {
  message: string;
  tokens: readonly Token[];
  scores: Scores;
  header: Header;
  pending: RequestName | undefined;
}

/** The ways to cut the message into steps, each as the positions at which they start. */
function splitsOf({ scores, header }: Scored): Option<number[]>[] {
  const starts = scores.starts.map((start, position) =>
    position < 2 ? 0 : sigmoid(start * header.calibration.starts),
  );
  const places: Option<number>[] = [];
  for (const [position, probability] of starts.entries()) {
    if (probability < FAINT_START) continue;
    const last = places.at(-1);
    const isAnother = !last || position - last.value > NEAR || last.probability + probability > 1.5;
    if (isAnother) places.push({ value: position, probability });
    else {
      if (probability > (starts[last.value] ?? 0)) last.value = position;
      last.probability = Math.min(1, last.probability + probability);
    }
  }
  const lists = places.map(({ value, probability }) => [
    { value: [value], probability },
    { value: [], probability: 1 - probability },
  ]);
  return combinations(lists)
    .slice(0, MOST_SPLITS)
    .map(({ value, probability }) => ({ value: [0, ...value.flat()], probability }));
}

function namesOf({ header, pending }: Scored, { names, votes }: StepScores): Option<StepName>[] {
  const { calibration } = header;
  // "Don't squash" has all the words of "squash", so the linear model has no say against a prohibition.
  const voteFor = (name: StepName, i: number): number => (name === 'cancel' ? Math.max(...votes) : (votes[i] ?? 0));
  const scores = header.steps.map((name, i) =>
    name === 'revise' && !pending
      ? -Infinity
      : (names[i] ?? 0) * calibration.names + voteFor(name, i) * calibration.votes,
  );
  return softmax(scores, 1)
    .map((probability, i) => ({ value: header.steps[i] as StepName, probability }))
    .sort((a, b) => b.probability - a.probability);
}

/** Every name, likeliest first. The mean of the two models is right more often than their product, though less sure. */
function ranked({ steps, calibration }: Header, { names, votes }: StepScores): StepName[] {
  const [byNetwork, byVote] = [softmax(names, calibration.names), softmax(votes, 1)];
  const share = (name: StepName): number => (byNetwork[steps.indexOf(name)] ?? 0) + (byVote[steps.indexOf(name)] ?? 0);
  return steps.toSorted((a, b) => share(b) - share(a));
}

function choiceOptions(header: Header, request: RequestName, scores: Float32Array): Option<Choices>[][] {
  const allowed = choicesOf(request);
  let offset = 0;
  return header.choices.flatMap(([key, values]) => {
    const own = scores.subarray(offset, offset + values.length);
    offset += values.length;
    if (!allowed[key]) return [];
    const masked = values.map((value, i) => (i === 0 || allowed[key]?.includes(value) ? (own[i] ?? 0) : -Infinity));
    return [
      softmax(masked, header.calibration.choices).map((probability, i) => ({
        value: i === 0 ? {} : { [key]: values[i] as string },
        probability,
      })),
    ];
  });
}

function stepOptions(scored: Scored, start: number, end: number): Option<FoundStep>[] {
  const { message, tokens, scores, header, pending } = scored;
  const step = scores.step(start, end);
  // Position 0 is the situation, so a token's position is its index plus one.
  const text = message.slice(start === 0 ? 0 : tokens[start - 1]?.start, tokens[end - 1]?.start);
  const names = likeliest(namesOf(scored, step)).slice(0, MOST_REQUESTS);
  return names.flatMap(({ value: name, probability }): Option<FoundStep>[] => {
    if (isTalk(name)) return [{ value: { name, text, spans: [], choices: {} }, probability }];
    const request = name === 'revise' ? (pending as RequestName) : name;
    const given = step.given(header.steps.indexOf(request));
    const labelled = given.labels.flatMap((labels, i) => {
      const token = tokens[start + i - 1];
      const opens = sigmoid(scores.opens[start + i] ?? 0);
      return token ? { token, opens, labels: softmax(labels, header.calibration.labels) } : [];
    });
    const spans = combinations(spanOptions(message, labelled, header.labels));
    const choices = combinations(choiceOptions(header, request, given.choices));
    return spans.flatMap((span) =>
      choices.map((choice) => ({
        value: {
          name,
          text,
          spans: span.value.flatMap((each) => each ?? []),
          choices: Object.assign({}, ...choice.value),
        },
        probability: probability * span.probability * choice.probability,
      })),
    );
  });
}

/** The likeliest labellings of a message, and for its first step every name, likeliest first. */
export async function decode(
  weights: Weights,
  message: string,
  tokens: readonly Token[],
  context: LanguageContext,
): Promise<{ labellings: Option<FoundStep[]>[]; names: StepName[] }> {
  const scores = await score(weights, featuresOf(tokens, context));
  const scored = { message, tokens, scores, header: weights.header, pending: context.pending?.name };
  const end = tokens.length + 1;
  const splits = splitsOf(scored);
  const labellings = splits.flatMap(({ value: starts, probability }) =>
    combinations(starts.map((start, i) => stepOptions(scored, start, starts[i + 1] ?? end))).map((steps) => ({
      value: steps.value,
      probability: steps.probability * probability,
    })),
  );
  const firstEnd = splits.find(({ probability }) => probability >= SURE_SPLIT)?.value[1] ?? end;
  const names = ranked(weights.header, scores.step(0, firstEnd));
  return { labellings: likeliest(labellings), names };
}
