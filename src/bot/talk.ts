import type { Says } from '../language/understanding.js';
import { type Block, list, text } from '../reply/blocks.js';
import { Refusal } from '../text/problem.js';
import { approve, cancel, choose } from './approval.js';
import { loadProposal } from './proposals.js';
import { describeSteps, type Pending, type Response } from './request.js';
import type { Turn } from './turn.js';

const reply = (words: string): Response => ({ kind: 'answer', intent: 'help', blocks: [text(words)] });

/** Yes, no, why and thanks. */
export async function talk(turn: Turn, says: Says): Promise<Response> {
  const { pending, choices } = turn.conversation;
  if (says === 'thanks') return reply('You are welcome.');
  if (says === 'cancel')
    return pending?.planId
      ? cancel(turn, pending.planId)
      : { ...reply('All right. Nothing was changed.'), pending: null };
  if (!pending) {
    throw new Refusal(
      says === 'why' ? 'Nothing is waiting that I could explain.' : 'No plan is waiting for approval.',
      'Tell me what you want, or say "help".',
    );
  }
  if (says === 'why') return { ...reply(''), blocks: reasons(turn, pending), keepsWaiting: true };
  if (says === 'agree' && pending.planId)
    return { ...reply('To go ahead, say just "yes". Nothing has changed yet.'), keepsWaiting: true };
  if (pending.planId) return approve(turn, pending.planId);
  const [only, second] = choices;
  return only && !second
    ? choose(turn, only.id)
    : askAgain(turn, 'No plan is waiting for approval. Pick a choice, or tell me more.');
}

function reasons(turn: Turn, { request: { steps, glosses = [] }, planId }: Pending): Block[] {
  const meaning = [
    text(`I took your words to mean: ${describeSteps(steps)}.`),
    ...(glosses.length > 0
      ? [
          list(
            'In them:',
            glosses.map(({ words, meaning }) => `"${words}" is ${meaning}`),
          ),
        ]
      : []),
  ];
  if (!planId)
    return [
      ...meaning,
      text('I stopped there because I do not guess where work could be at stake. Nothing has changed.'),
    ];
  const { plan } = loadProposal(turn, planId);
  const safety = plan.forgets ? 'It cannot be undone.' : 'I keep a copy of whatever it replaces, so it can be undone.';
  return [
    ...meaning,
    text(
      `Where you did not say how, I chose the way that loses least, so the plan is to ${plan.summary}\n${safety} Nothing changes until you approve.`,
    ),
  ];
}

export function askAgain({ conversation }: Turn, words: string): Response {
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
