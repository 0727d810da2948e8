import { negatedSpans, withoutCourtesies } from './grammar/clauses.js';
import { directCommand } from './grammar/commands.js';
import { readDetails } from './grammar/details.js';
import { contains, matchAt, startsWith } from './grammar/match.js';
import { unclearPhrases } from './grammar/unclear.js';
import type { Details, Intent } from './intent.js';
import type { Sentence, Token } from './reading/token.js';
import type { LanguageContext, Understanding } from './understanding.js';

const TALK = { yes: 'SAYS_YES', no: 'SAYS_NO', why: 'SAYS_WHY', thanks: 'SAYS_THANKS' } as const;

/** Talk is recognised only when it is all that was said: "yes but keep them" is no approval. */
export function readTalk({ text, tokens }: Sentence, context: LanguageContext): Understanding | undefined {
  const words = tokens.filter(({ kind }) => kind !== 'mark');
  if (context.pending && startsWith('abort|stop $', words)) return { kind: 'talk', says: 'no' };
  if (!context.pending && context.inProgress && startsWith('CARRY_ON|GIVE_UP', words)) return undefined;
  for (const says of ['yes', 'no', 'why', 'thanks'] as const) {
    if (says === 'yes' && text.includes('?')) continue;
    if (startsWith(`${TALK[says]} $`, words)) return { kind: 'talk', says };
  }
  return undefined;
}

/** "Don't delete the branch" asks for nothing. */
export function onlyForbids({ tokens }: Sentence): boolean {
  const plain = withoutCourtesies(tokens);
  return startsWith('dont|do_not|never @action', plain) && negatedSpans(plain)[0]?.end === plain.length;
}

function withoutName({ name: _name, ...details }: Intent): Details {
  return details;
}

/** Reads words that lean on what came before: a commit that was just shown, or the pending request. */
export function readFollowUp(sentence: Sentence, context: LanguageContext): Understanding | undefined {
  if (context.commitDiscussed && startsWith('REVERTS_IT', withoutCourtesies(sentence.tokens))) {
    const revert: Intent = { name: 'revert', commits: [{ by: 'discussed' }] };
    return { kind: 'request', steps: [revert], alternatives: [], sure: true, unclear: [] };
  }
  return readScope(sentence, context) ?? readChange(sentence, context);
}

/** "Globally" is only part of a setting, so it cannot be read without the pending one. */
function readScope({ tokens }: Sentence, { pending }: LanguageContext): Understanding | undefined {
  const plain = withoutCourtesies(tokens.slice(matchAt('HEDGE*', tokens, 0)?.end));
  const global = startsWith('FOR_EVERY_REPOSITORY', plain);
  if (!pending?.setting || !(global || startsWith('FOR_THIS_REPOSITORY', plain))) return undefined;
  return { kind: 'follow_up', details: { setting: { ...pending.setting, global } } };
}

/** In "tag it v2" or "branch off it", said after a commit was shown, "it" is that commit and not HEAD. */
export function withDiscussedCommit(intent: Intent, tokens: readonly Token[], context: LanguageContext): Intent {
  const starts = (intent.name === 'create_tag' || intent.name === 'create_branch') && intent.at === undefined;
  return starts && context.commitDiscussed && contains('tag|from|off|off_of|at it|that|this|there', tokens)
    ? { ...intent, at: { by: 'discussed' } }
    : intent;
}

/** Reads words as a change to the pending request, if they are no command of their own and give some detail. */
function readChange({ text, tokens }: Sentence, context: LanguageContext): Understanding | undefined {
  const { pending, now = new Date() } = context;
  if (!pending) return undefined;
  const rest = withoutCourtesies(tokens.slice(matchAt('HEDGE*', tokens, 0)?.end));
  const amends = startsWith('AMENDING', rest);
  const isCommand = directCommand(rest) !== undefined || startsWith('@action', rest);
  if (isCommand && !amends && !startsWith('ADDS_TO_PENDING', rest)) return undefined;
  const sentence = { text, tokens: rest };
  const reading = readDetails(pending.name, sentence, now, `follow_up:${pending.name}`);
  const onlyDetails = rest.every((_, index) => reading.understood.has(index) || matchAt('FILLER', rest, index));
  if (!amends && !onlyDetails) return undefined;
  const details = withoutName(reading.intent);
  const unclear = unclearPhrases(sentence, reading, context);
  if (unclear.length > 0) return { kind: 'follow_up', details, unclear };
  return Object.keys(details).length > 0 ? { kind: 'follow_up', details } : undefined;
}
