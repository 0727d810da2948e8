import type { Details, Intent } from '../language/intent.js';
import { listsWanted, understand } from '../language/understand.js';
import type { LanguageContext, Understanding } from '../language/understanding.js';
import { sideTaken } from '../recipes/conflict/settle.js';
import { text } from '../reply/blocks.js';
import { byRevision } from '../specs/kinds.js';
import { checkedStep } from '../specs/schemas.js';
import type { RequestStep } from '../specs/specs.js';
import { specOf } from '../specs/specs.js';
import { Problem, Refusal } from '../text/problem.js';
import { asPending, revised } from '../translation/translate.js';
import { choose, replacePending } from './approval.js';
import { actOn, type HeardRequest, requestHeard, settleDoubt } from './doubts.js';
import type { Pending, Request, Response } from './request.js';
import { requestName } from './request.js';
import { filesIn, namesIn, stashTitlesIn, subjectsIn } from './surroundings.js';
import { askAgain, talk } from './talk.js';
import type { Turn } from './turn.js';

const UNREADABLE: Record<Extract<Understanding, { kind: 'unreadable' }>['cause'], Problem> = {
  empty: new Problem('The request was empty.', 'Tell me what you want, such as "undo my last commit", or say "help".'),
  too_long: new Refusal(
    'That is over 4,000 characters, which is more than I read.',
    'Say what you want in a sentence or two.',
  ),
  other_language: new Refusal(
    'I understand only English, and that looks like another language.',
    'Please say it in English, or type the git command that you have in mind.',
  ),
};

/** Decides what typed words are: a choice, an answer, a follow-up, small talk or a new request. */
export async function listen(turn: Turn, words: string): Promise<Response> {
  const { conversation, draft } = turn;
  const { pending, subject, showsCommit } = conversation;
  const choice = conversation.choiceNamed(words);
  if (choice) return choose(turn, choice.id);

  const context: LanguageContext = {
    ...(await namesIn(draft, subject)),
    pending: intentPending(pending),
    commitDiscussed: showsCommit,
  };
  const wanted = listsWanted(words, context);
  [context.files, context.subjects, context.stashes] = await Promise.all([
    wanted.has('files') ? filesIn(draft, subject) : undefined,
    // A damaged branch must not keep a request about another from being heard.
    wanted.has('subjects') ? subjectsIn(draft, subject).catch(() => undefined) : undefined,
    wanted.has('subjects') ? stashTitlesIn(draft).catch(() => undefined) : undefined,
  ]);
  const heard = understand(words, context);
  // A commit message may be in any language.
  if (heard.kind === 'unreadable' && !(pending?.asks && heard.cause === 'other_language'))
    throw UNREADABLE[heard.cause];
  if (heard.kind === 'talk') return talk(turn, heard.says);

  const answered = pending && (await answerTo(turn, pending, words, heard));
  if (answered) return answered;
  if (heard.kind !== 'request') throw UNREADABLE.other_language;
  return heard.sure ? actOn(turn, heard) : settleDoubt(turn, words, heard, context);
}

/** The response where the words continue what is pending, and undefined where they are a new request. */
async function answerTo(
  turn: Turn,
  pending: Pending,
  words: string,
  heard: Understanding,
): Promise<Response | undefined> {
  const { choices } = turn.conversation;
  const { asks } = pending;
  if (asks && !(heard.kind === 'follow_up' && asks in heard.details)) {
    const details = openAnswer(asks, words);
    const couldBeRequest =
      heard.kind === 'request' &&
      heard.sure &&
      heard.steps[0].name !== 'unsupported' &&
      /\s/.test(words.trim()) &&
      !QUOTED.test(words.trim());
    if (details)
      return couldBeRequest
        ? answerOrRequest(pending, following(pending, details), heard)
        : replacePending(turn, following(pending, details));
  }
  if (/^\s*\d+\s*$/.test(words) && choices.length > 0) {
    return askAgain(turn, `There is no choice ${words.trim()}. Pick one of these, or tell me what you want.`);
  }
  if (heard.kind === 'follow_up') return replacePending(turn, following(pending, heard.details, heard.unclear));

  // "Take main's version" answers a conflict that was only predicted.
  if (heard.kind !== 'request' || heard.steps[0].name !== 'resolve_conflict') return undefined;
  const sides = choices.flatMap(({ id }) => {
    const name = sideTaken(pending.request.decisions, turn.conversation.requestBehind(id).decisions);
    return name === undefined ? [] : { id, name };
  });
  if (sides.length === 0) return undefined;
  const named = sides.find(({ name }) => name === heard.steps[0].side);
  return named
    ? choose(turn, named.id)
    : askAgain(turn, 'Which side do you mean? Git swaps "ours" and "theirs" about, so I go by name.');
}

const QUOTED = /^["'`“‘](.*)["'`”’]$/s;

/** The words as the detail that was asked for. A name is one word, so a longer reply is not one. */
function openAnswer(asks: NonNullable<Pending['asks']>, words: string): Details | undefined {
  const bare = words.trim().replace(QUOTED, '$1');
  if (asks === 'message' || asks === 'author' || asks === 'search') return { [asks]: bare };
  if (/\s/.test(bare)) return undefined;
  if (asks === 'at') return { at: byRevision(bare) };
  return asks === 'files' ? { files: [bare] } : { [asks]: bare };
}

/** "Undo my last commit" is a fine commit message, but seldom meant as one. */
function answerOrRequest(pending: Pending, asAnswer: Request, heard: HeardRequest): Response {
  return {
    kind: 'question',
    intent: requestName(asAnswer),
    blocks: [text(`Is that the ${pending.asks} that I asked for, or a new request?`)],
    alternatives: [
      { label: `Use it as the ${pending.asks}`, request: asAnswer },
      { label: specOf(heard.steps[0].name).summary, request: requestHeard(heard) },
    ],
    pending: { ...pending, asks: undefined },
  };
}

function following({ request, step: index }: Pending, details: Details, unread: string[] = []): Request {
  const { step, unclear } = revised(request.steps[index] as RequestStep, details);
  return {
    steps: request.steps.with(index, checkedStep(step)),
    decisions: request.decisions,
    unclear: [...unread, ...unclear],
  };
}

/** What a follow-up may build on, as the parser takes it. */
export function intentPending(pending: Pending | null): Intent | undefined {
  return pending && !pending.isGuess ? asPending(pending.request.steps[pending.step] as RequestStep) : undefined;
}
