import type { Context } from '../resolvers/context.js';
import type { Answer } from './answer.js';
import { ANSWERS } from './answers.js';
import { settings } from './settings.js';
import { stashes } from './stashes.js';

/** The answer to a request that only looks. For stashes and settings, the details decide whether it does. */
export function answerFor({ intent, draft, forge }: Pick<Context, 'intent' | 'draft' | 'forge'>): Answer | undefined {
  const { name, stashAction, setting } = intent;
  if (name === 'unstash' && (stashAction === 'list' || stashAction === 'show')) return stashes;
  if (name === 'config' && (draft.hosted || setting?.value === undefined)) return settings;
  if (name === 'open_pr' && forge && (intent.remote ?? draft.remotes.usual) === draft.remotes.usual) return undefined;
  return ANSWERS[name];
}
