import { revisedArguments } from '../language/labels/revision.js';
import { listsNeeded, understand } from '../language/understand.js';
import type { LanguageContext, Reading, Understanding } from '../language/understanding.js';
import { sideTaken } from '../recipes/conflict/settle.js';
import { text } from '../reply/blocks.js';
import type { OpenArgument } from '../resolvers/questions.js';
import { byRevision } from '../specs/kinds.js';
import { checkedStep } from '../specs/schemas.js';
import type { RequestStep } from '../specs/specs.js';
import { specOf } from '../specs/specs.js';
import { Problem, Refusal } from '../text/problem.js';
import { choose, replacePending } from './approval.js';
import { type HeardRequest, settle } from './doubts.js';
import type { Pending, Request, Response } from './request.js';
import { requestName, requestRead } from './request.js';
import { listsIn, namesIn } from './surroundings.js';
import { askAgain, talk } from './talk.js';
import type { Turn } from './turn.js';

const UNREADABLE: Record<Extract<Understanding, { kind: 'unreadable' }>['cause'], Problem> = {
  empty: new Problem('The request was empty.', 'Tell me what you want, such as "undo my last commit", or say "help".'),
  too_long: new Refusal(
    'That is over 4,000 characters or 1,000 words, which is more than I read.',
    'Say what you want in a sentence or two.',
  ),
  other_language: new Refusal(
    'I read English, Chinese, Spanish, Portuguese, German, French and Japanese, and that looks like another language.',
    'Please say it in one of those, or type the git command that you have in mind.',
  ),
};
const QUOTED = /^["'`“‘](.*)["'`”’]$/s;
/** Words that are this likely to be a request are not taken for the answer to an open question without asking. */
const LIKELY_REQUEST = 0.9;

/** Decides what typed words are: a choice, an answer, a follow-up, small talk or a new request. */
export async function listen(turn: Turn, words: string): Promise<Response> {
  const { conversation, draft } = turn;
  const { pending, subject, showsCommit } = conversation;
  const choice = conversation.choiceNamed(words);
  if (choice) return choose(turn, choice.id);
  if (/^\s*\d+\s*$/.test(words) && conversation.choices.length > 0 && pending && !pending.asks)
    return askAgain(turn, `There is no choice ${words.trim()}. Pick one of these, or tell me what you want.`);

  const names = await namesIn(draft, subject);
  const lists = await listsIn(draft, subject, listsNeeded(words, names));
  const context: LanguageContext = { ...names, ...lists, pending: stepPending(pending), commitDiscussed: showsCommit };
  const heard = await understand(words, context);
  if (heard.kind === 'talk') return talk(turn, heard.says);
  // A commit message may be in any language.
  const mayAnswer = heard.kind === 'request' || heard.cause === 'other_language';
  const answered = pending && mayAnswer && (await openAnswer(turn, pending, words, heard, context));
  if (answered) return answered;
  if (heard.kind === 'unreadable') throw UNREADABLE[heard.cause];
  return (pending && sideAnswer(turn, pending, heard)) ?? settle(turn, words, heard, context);
}

/** The words as the argument that was asked for. A name is one word, so a longer reply is not one. */
function asArgument({ name }: RequestStep, asks: OpenArgument, words: string): Record<string, unknown> | undefined {
  const bare = words.trim().replace(QUOTED, '$1');
  if (asks === 'message' || asks === 'author' || asks === 'search') return { [asks]: bare };
  if (/\s/.test(bare)) return undefined;
  if (asks === 'at') return { [name === 'bisect' ? 'good' : 'at']: byRevision(bare) };
  if (asks === 'branch' && name === 'delete_branch') return { branches: { names: [bare] } };
  return asks === 'files' ? { files: { paths: [bare] } } : { [asks]: bare };
}

/** The best reading, where its request is likely whatever its arguments. */
function likelyIn(heard: Understanding): Reading | undefined {
  if (heard.kind !== 'request') return undefined;
  const [best] = heard.readings;
  const alike = heard.readings.filter(
    ({ steps, revises }) => steps[0]?.name === best.steps[0]?.name && revises === best.revises,
  );
  return alike.reduce((sum, { probability }) => sum + probability, 0) >= LIKELY_REQUEST ? best : undefined;
}

/** The response where the words answer a question that has no fixed choices. */
async function openAnswer(
  turn: Turn,
  pending: Pending,
  words: string,
  heard: Understanding,
  context: LanguageContext,
): Promise<Response | undefined> {
  const { asks, request } = pending;
  const waiting = request.steps[pending.step] as RequestStep;
  const given = asks && asArgument(waiting, asks, words);
  if (!given) return undefined;
  const isPlain = !/\s/.test(words.trim()) || QUOTED.test(words.trim());
  const inContext = isPlain ? undefined : likelyIn(heard);
  const isInSentence = ({ args }: RequestStep): boolean =>
    Object.keys(given).every((key) => key in args) && !Object.values(args).includes(words.trim());
  // "Call it X" gives the argument in a sentence.
  if (inContext?.revises && inContext.steps.some(isInSentence)) return undefined;
  // With the question open, any words look like its answer, so they are read without it too.
  const likely = isPlain ? undefined : likelyIn(await understand(words, { ...context, pending: undefined }));
  const step = checkedStep({ name: waiting.name, args: revisedArguments(waiting, given, { instead: 'true' }) });
  const answer = { ...request, steps: request.steps.with(pending.step, step), unclear: undefined };
  return likely && likely.steps[0]?.name !== 'unsupported'
    ? answerOrRequest(pending, answer, requestRead(likely))
    : replacePending(turn, answer);
}

/** "Undo my last commit" is a fine commit message, but seldom meant as one. */
function answerOrRequest(pending: Pending, asAnswer: Request, asRequest: Request): Response {
  return {
    kind: 'question',
    intent: requestName(asAnswer),
    blocks: [text(`Is that the ${pending.asks} that I asked for, or a new request?`)],
    alternatives: [
      { label: `Use it as the ${pending.asks}`, request: asAnswer },
      { label: specOf(requestName(asRequest)).summary, request: asRequest },
    ],
    pending: { ...pending, asks: undefined },
  };
}

/** "Take main's version" answers a conflict that was only predicted. */
function sideAnswer(
  turn: Turn,
  pending: Pending,
  { readings }: HeardRequest,
): Promise<Response> | Response | undefined {
  const [step] = readings[0].steps;
  if (step?.name !== 'resolve_conflict') return undefined;
  const sides = turn.conversation.choices.flatMap(({ id }) => {
    const name = sideTaken(pending.request.decisions, turn.conversation.requestBehind(id).decisions);
    return name === undefined ? [] : { id, name };
  });
  if (sides.length === 0) return undefined;
  const named = sides.find(({ name }) => name === step.args.side);
  return named
    ? choose(turn, named.id)
    : askAgain(turn, 'Which side do you mean? Git swaps "ours" and "theirs" about, so I go by name.');
}

/** What a follow-up may build on. */
export const stepPending = (pending: Pending | null): RequestStep | undefined =>
  pending && !pending.isGuess ? pending.request.steps[pending.step] : undefined;
