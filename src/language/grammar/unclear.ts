import type { IntentName } from '../intent.js';
import { type Sentence, type Token, typedText } from '../reading/token.js';
import type { LanguageContext } from '../understanding.js';
import { clauseEnd } from './clauses.js';
import type { Reading } from './details.js';
import { matchAt } from './match.js';

/** Intents that change nothing, so that a name left over does no harm. */
const ANSWERS: ReadonlySet<IntentName> = new Set([
  'status',
  'log',
  'diff',
  'show_commit',
  'blame',
  'list_branches',
  'reflog',
  'explain',
  'help',
  'unsupported',
]);

export function onlyAnswers(name: IntentName): boolean {
  return ANSWERS.has(name);
}

function isLimit(tokens: readonly Token[], index: number, { intent, understood }: Reading): boolean {
  const opens = (phrase: string): boolean => matchAt(phrase, tokens, index) !== undefined;
  if (onlyAnswers(intent.name)) return opens('EXCEPT');
  if (opens('LIMIT')) return true;
  if (!opens('only|LOOSE_DETAIL')) return false;
  // "Only" is honoured when what it points at was captured.
  return !opens('only') || ![-1, 1, 2, 3].some((offset) => understood.has(index + offset));
}

/** Phrases that narrow the request, or name something, and that no detail accounts for. */
export function unclearPhrases({ text, tokens }: Sentence, reading: Reading, context: LanguageContext): string[] {
  if (['explain', 'help', 'unsupported'].includes(reading.intent.name)) return [];
  const phrases: string[] = [];
  for (let index = 0; index < tokens.length; index++) {
    if (reading.understood.has(index) || tokens[index]?.text === context.currentBranch) continue;
    if (!isLimit(tokens, index, reading)) continue;
    const end = matchAt('LOOSE_DETAIL', tokens, index)?.end ?? clauseEnd(tokens, index);
    phrases.push(typedText(text, tokens.slice(index, end)));
    index = end - 1;
  }
  return phrases;
}
