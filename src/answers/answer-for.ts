import type { Context } from '../resolvers/context.js';
import type { Answer } from './answer.js';
import { ANSWERS } from './answers.js';

/** The answer to a request that only looks. */
export function answerFor({ intent, draft, forge }: Pick<Context, 'intent' | 'draft' | 'forge'>): Answer | undefined {
  const { name } = intent;
  if (name === 'open_pr' && forge && (intent.remote ?? draft.remotes.usual) === draft.remotes.usual) return undefined;
  return ANSWERS[name];
}
