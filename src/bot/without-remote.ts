import { understand } from '../language/understand.js';
import { checkedStep } from '../specs/schemas.js';
import { needOf } from '../specs/specs.js';
import { cancel } from './approval.js';
import type { Conversation } from './conversation.js';
import { requestHeard } from './doubts.js';
import { intentPending } from './listen.js';
import type { Input } from './messages.js';
import type { Request, Response } from './request.js';
import { requestOf } from './request.js';
import { respond } from './respond.js';
import { talk } from './talk.js';
import type { Turn } from './turn.js';

// These requests are short, and reading a long one twice would cost more than it could save.
const MOST_CHARACTERS = 200;

export type Handling = (turn: Turn) => Response | Promise<Response>;

const unlessItNeedsMore = (request: Request): Handling | undefined =>
  request.steps.every((step) => needOf(step) === 'nothing') ? (turn) => respond(turn, request) : undefined;

/** How to handle a cancel, a call for help or "what did you do?", none of which may wait for a remote. */
export function withoutRemote(conversation: Conversation, input: Input): Handling | undefined {
  if (input.type === 'cancel') return (turn) => cancel(turn, input.planId);
  if (input.type === 'request') return unlessItNeedsMore(requestOf(...input.steps.map(checkedStep)));
  if (input.type !== 'text' || input.text.length > MOST_CHARACTERS || conversation.choiceNamed(input.text))
    return undefined;
  const { pending } = conversation;
  const heard = understand(input.text, {
    pending: intentPending(pending),
  });
  if (heard.kind === 'talk') return heard.says === 'yes' ? undefined : (turn) => talk(turn, heard.says);
  // While a question is open, the words may be its answer.
  return heard.kind === 'request' && heard.sure && !pending?.asks ? unlessItNeedsMore(requestHeard(heard)) : undefined;
}
