import { featuresOf } from './classifier/features.js';
import { classify, type Model } from './classifier/model.js';
import { withoutCourtesies, withoutProhibition } from './grammar/clauses.js';
import { directCommand } from './grammar/commands.js';
import { contains, startsWith } from './grammar/match.js';
import { onlyAnswers } from './grammar/unclear.js';
import type { IntentName } from './intent.js';
import type { Token } from './reading/token.js';
import type { LanguageContext } from './understanding.js';

export interface Ranking {
  best: IntentName;
  /** The next likeliest, in order. */
  others: IntentName[];
  sure: boolean;
}

/** A wrong answer costs less than a wrong plan, so it needs less confidence. */
const SURE_OF_ANSWER = 0.55;
const SURE_OF_PLAN = 0.75;
const SURE_OFF_TOPIC = 0.3;
const ALTERNATIVES = 3;

const WORDS_FOR = { merge: 'merge|pull', rebase: 'rebase|pull', cherry_pick: 'cherry_pick', revert: 'revert' };

/** While a merge is half done, "undo the merge" can only mean that one; once it is done, "cancel" means undo. */
function byState(name: IntentName, tokens: readonly Token[], context: LanguageContext): IntentName | undefined {
  const { inProgress, currentBranch } = context;
  if (inProgress === undefined) {
    const finished = currentBranch !== undefined && name === 'abort_operation' && startsWith('cancel', tokens);
    return finished ? 'undo_operation' : undefined;
  }
  if (inProgress === 'bisect') return startsWith('BISECT_VERDICT', tokens) ? 'bisect' : undefined;
  if (startsWith('CARRY_ON', tokens)) return 'continue_operation';
  if (startsWith('GIVE_UP', tokens)) return 'abort_operation';
  if (startsWith('TAKE_A_SIDE', tokens)) return 'resolve_conflict';
  const undoes = name === 'undo_operation' || name === 'revert';
  return undoes && contains(`THE _? ${WORDS_FOR[inProgress]}`, tokens) ? 'abort_operation' : undefined;
}

/** Decides what one step asks for: by the repository's state, else by the grammar, else by the classifier. */
export function rank(tokens: readonly Token[], context: LanguageContext, model: Model): Ranking {
  const plain = withoutCourtesies(tokens);
  const asked = withoutProhibition(plain);
  const scored = classify(model, featuresOf(asked === plain ? tokens : asked));
  const { name: likeliest, probability } = scored[0] ?? { name: 'unsupported', probability: 0 };
  const direct = directCommand(plain) ?? directCommand(asked);
  const certain = byState(direct ?? likeliest, asked, context) ?? direct;
  const offTopic = likeliest === 'unsupported' && probability >= SURE_OFF_TOPIC && !contains('ABOUT_GIT', tokens);
  const confident = probability >= (onlyAnswers(likeliest) ? SURE_OF_ANSWER : SURE_OF_PLAN);
  const best = certain ?? likeliest;
  const others = scored.map(({ name }) => name).filter((name) => name !== best);
  return { best, others: others.slice(0, ALTERNATIVES), sure: certain !== undefined || confident || offTopic };
}
