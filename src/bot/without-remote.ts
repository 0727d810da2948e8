import { understand } from '../language/understand.js';
import { checkedStep } from '../specs/schemas.js';
import { needOf } from '../specs/specs.js';
import { cancel } from './approval.js';
import type { Conversation } from './conversation.js';
import { isCertain } from './doubts.js';
import { stepPending } from './listen.js';
import type { Input } from './messages.js';
import type { Request, Response } from './request.js';
import { requestOf, requestRead } from './request.js';
import { respond } from './respond.js';
import { talk } from './talk.js';
import type { Turn } from './turn.js';

// These requests are short, and reading a long one twice would cost more than it could save.
const MOST_CHARACTERS = 200;

export type Handling = (turn: Turn) => Response | Promise<Response>;

const unlessItNeedsMore = (request: Request): Handling | undefined =>
  request.steps.every((step) => needOf(step) === 'nothing') ? (turn) => respond(turn, request) : undefined;

/** How to handle a cancel, a call for help or "what did you do?", none of which may wait for a remote. */
export async function withoutRemote(conversation: Conversation, input: Input): Promise<Handling | undefined> {
  if (input.type === 'cancel') return (turn) => cancel(turn, input.planId);
  if (input.type === 'request') return unlessItNeedsMore(requestOf(...input.steps.map(checkedStep)));
  if (input.type !== 'text' || input.text.length > MOST_CHARACTERS || conversation.choiceNamed(input.text))
    return undefined;
  const { pending } = conversation;
  const heard = await understand(input.text, { pending: stepPending(pending) });
  if (heard.kind === 'talk')
    return heard.says === 'yes' || heard.says === 'agree' ? undefined : (turn) => talk(turn, heard.says);
  // While a question is open, the words may be its answer.
  return heard.kind === 'request' && isCertain(heard) && !pending?.asks && !heard.readings[0].revises
    ? unlessItNeedsMore(requestRead(heard.readings[0]))
    : undefined;
}
