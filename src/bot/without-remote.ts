import type { Intent } from '../language/intent.js';
import { understand } from '../language/understand.js';
import { cancel } from './approval.js';
import type { Conversation } from './conversation.js';
import { requestHeard } from './doubts.js';
import type { Input } from './messages.js';
import type { Response } from './request.js';
import { respond } from './respond.js';
import { talk } from './talk.js';
import type { Turn } from './turn.js';

// These requests are short, and reading a long one twice would cost more than it could save.
const MOST_CHARACTERS = 200;

export type Handling = (turn: Turn) => Response | Promise<Response>;

const needsOnlyJournal = ({ name, byBot }: Intent): boolean => name === 'help' || (name === 'reflog' && Boolean(byBot));

/** How to handle a cancel, a call for help or "what did you do?", none of which may wait for a remote. */
export function withoutRemote(conversation: Conversation, input: Input): Handling | undefined {
  if (input.type === 'cancel') return (turn) => cancel(turn, input.planId);
  if (input.type !== 'text' || input.text.length > MOST_CHARACTERS || conversation.choiceNamed(input.text))
    return undefined;
  const { pending } = conversation;
  const heard = understand(input.text, {
    pending: pending?.isGuess ? undefined : pending?.request.steps[pending.step],
  });
  if (heard.kind === 'talk') return heard.says === 'yes' ? undefined : (turn) => talk(turn, heard.says);
  // While a question is open, the words may be its answer.
  if (heard.kind !== 'request' || !heard.sure || pending?.asks || !heard.steps.every(needsOnlyJournal))
    return undefined;
  return (turn) => respond(turn, requestHeard(heard));
}
