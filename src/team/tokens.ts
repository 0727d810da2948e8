import type { Input } from '../bot/messages.js';

const VERBS = ['approve', 'cancel', 'undo', 'choose', 'restore', 'repository'] as const;
export type Verb = (typeof VERBS)[number];

/** All that a button carries. It grants nothing: rights are checked when it is pressed. */
export const tokenFor = (verb: Verb, id: string): string => `${verb}:${id}`;

export function readToken(token: string): { verb: Verb; id: string } | undefined {
  const [given, id = ''] = token.split(':');
  const verb = VERBS.find((known) => known === given);
  return verb && { verb, id };
}

/** An announcement is in no thread, so a press on it starts one. */
export const startsThread = (token: string): boolean => readToken(token)?.verb === 'restore';

export const isDecision = (token: string): boolean => ['approve', 'cancel'].includes(readToken(token)?.verb ?? '');

export function inputFor(verb: Verb, id: string, text: string | null): Input {
  if (verb === 'repository') return { type: 'text', text: text ?? '' };
  return verb === 'choose' || verb === 'restore' ? { type: 'choose', choiceId: id } : { type: verb, planId: id };
}
