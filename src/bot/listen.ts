import type { Details, Intent } from '../language/intent.js';
import { understand } from '../language/understand.js';
import type { Understanding } from '../language/understanding.js';
import { byId } from '../request/commits.js';
import { NO_SELECTION } from '../request/selection.js';
import { text } from '../text/blocks.js';
import { joined } from '../text/phrases.js';
import { Problem, Refusal } from '../text/problem.js';
import { approve, cancel, replacePending } from './approval.js';
import { meaningOf } from './readings.js';
import { type Pending, type Response, requestOf } from './request.js';
import { respond } from './respond.js';
import { namesIn } from './surroundings.js';
import type { Turn } from './turn.js';

type Heard<Kind> = Extract<Understanding, { kind: Kind }>;

const MOST_READINGS = 3;

const UNREADABLE: Record<Heard<'unreadable'>['cause'], Problem> = {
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
  const { pending } = conversation;
  const choice = conversation.choiceNamed(words);
  if (choice) return choose(turn, choice.id);

  const heard = understand(words, {
    ...(await namesIn(draft, conversation.subject)),
    pending: pending?.request.steps[pending.step],
  });
  if (heard.kind === 'unreadable' && !(pending?.asks && heard.cause === 'other_language'))
    throw UNREADABLE[heard.cause];
  if (heard.kind === 'talk') return talk(turn, heard.says);
  const answer =
    pending?.asks && !(heard.kind === 'follow_up' && pending.asks in heard.details) && openAnswer(pending, words);
  if (pending && answer) return revise(turn, pending, answer);
  if (/^\s*\d+\s*$/.test(words) && conversation.choices.length > 0) {
    return askAgain(turn, `There is no choice ${words.trim()}. Pick one of these, or tell me what you want.`);
  }
  if (heard.kind === 'follow_up' && pending) return revise(turn, pending, heard.details);
  if (heard.kind !== 'request') throw UNREADABLE.empty;
  return doubts(heard) ?? respond(turn, requestOf(...heard.steps));
}

export function choose(turn: Turn, choiceId: string): Promise<Response> {
  const request = turn.conversation.requestBehind(choiceId);
  const isCurrent = turn.conversation.choices.some(({ id }) => id === choiceId);
  return isCurrent ? replacePending(turn, request) : respond(turn, request);
}

/** The words as the detail that was asked for. A name is one word, so a longer reply is a new request. */
function openAnswer({ asks }: Pending, words: string): Details | undefined {
  const bare = words.trim().replace(/^(["'`“‘])(.*)["'`”’]$/s, '$2');
  if (asks === 'message' || asks === 'author' || asks === 'search') return { [asks]: bare };
  if (!asks || /\s/.test(bare)) return undefined;
  if (asks === 'at') return { at: byId(bare) };
  return asks === 'files' ? { files: [bare] } : { [asks]: bare };
}

function revise(turn: Turn, { request, step }: Pending, details: Details): Promise<Response> {
  const picksAnew = Boolean(details.count ?? details.commits ?? details.range ?? details.at);
  const current = request.steps[step] as Intent;
  const dropsBranch = details.changes !== undefined && details.changes !== 'branch';
  const revised = {
    ...current,
    ...(picksAnew ? { ...NO_SELECTION, mine: current.mine } : {}),
    ...(dropsBranch ? { newName: undefined } : {}),
    ...details,
  };
  return replacePending(turn, { ...request, steps: request.steps.with(step, revised) });
}

function doubts(heard: Heard<'request'>): Response | undefined {
  const { steps, sure, unclear } = heard;
  const [first, ...rest] = steps;
  const question = {
    kind: 'question',
    intent: first.name,
    pending: { request: requestOf(...steps), step: 0 },
  } as const;
  if (!sure) {
    const readings = [first, ...heard.alternatives]
      .filter(({ name }) => name !== 'unsupported')
      .slice(0, MOST_READINGS);
    return {
      ...question,
      blocks: [text('I am not sure what you mean. Is it one of these? If not, try other words.')],
      alternatives: readings.map((reading) => ({ label: meaningOf(reading), request: requestOf(reading, ...rest) })),
    };
  }
  if (unclear.length === 0 || first.name === 'unsupported') return undefined;
  return {
    ...question,
    blocks: [
      text(
        `I did not understand ${joined(unclear.map((phrase) => `"${phrase}"`))}, and I will not ignore it. Say it another way, or see the plan without it.`,
      ),
    ],
    alternatives: [{ label: `${meaningOf(first)}, without that`, request: requestOf(...steps) }],
  };
}

async function talk(turn: Turn, says: Heard<'talk'>['says']): Promise<Response> {
  const { pending, choices } = turn.conversation;
  const reply = (words: string): Response => ({ kind: 'answer', intent: 'help', blocks: [text(words)] });
  if (says === 'thanks') return reply('You are welcome.');
  if (says === 'no')
    return pending?.planId
      ? cancel(turn, pending.planId)
      : { ...reply('All right. Nothing was changed.'), pending: null };
  if (!pending)
    throw new Refusal(
      says === 'yes' ? 'No plan is waiting for approval.' : 'Nothing is waiting that I could explain.',
      'Tell me what you want, or say "help".',
    );
  if (says === 'why')
    return reply(
      `I took your words to mean: ${pending.request.steps.map((step) => meaningOf(step).toLowerCase()).join(', then ')}. Nothing has changed yet.`,
    );
  if (pending.planId) return approve(turn, pending.planId);
  const [only, second] = choices;
  return only && !second
    ? choose(turn, only.id)
    : askAgain(turn, 'No plan is waiting for approval. Pick a choice, or tell me more.');
}

function askAgain({ conversation }: Turn, words: string): Response {
  const alternatives = conversation.choices.map(({ id, label }) => ({
    label,
    request: conversation.requestBehind(id),
  }));
  return {
    kind: 'question',
    intent: conversation.pending?.request.steps[0]?.name ?? 'help',
    blocks: [text(words)],
    alternatives,
  };
}
