import type { Findings } from '../answers/answer.js';
import type { ObjectId } from '../git/names.js';
import type { Link, Plan } from '../plan/plan.js';
import type { Context } from '../resolvers/context.js';
import type { Offer } from '../resolvers/questions.js';
import type { Args, RequestName, SpecOf } from '../specs/specs.js';
import type { WorkingCopy } from '../workspace/view/working-copy.js';

/** What a recipe says about the change it has written into the draft. */
export interface Outcome {
  /** Lower case and imperative, to follow "I will": "take the last 2 commits off main". */
  summary: string;
  /** Shell lines that give the same result from the repository's root. Left out, they are worked out from the states. */
  commands?: string[];
  /** Other readings of the request, and likely next wishes. */
  offers?: Offer[];
  /** What the states cannot tell, such as "rotate that secret". Everything else is read from them. */
  warnings?: string[];
  /** Commits to show in the graph although no label moves to them. */
  focus?: ObjectId[];
  links?: Link[];
  /** Next steps to offer once the plan has been carried out. */
  afterwards?: Required<Pick<Offer, 'label' | 'instead'>>[];
  /** Operations whose pins and journal entries are to be erased. */
  forgets?: Plan['forgets'];
}

/** Things are as asked already. Later steps still run. */
export interface Unchanged {
  alreadySo: string;
}

/**
 * Carries a request out in `context.draft`, or answers it. To ask or refuse, it throws.
 * `copy` is the checkout's index and files, which it is sure to have if its spec needs a checkout.
 */
export type Handler<Name extends RequestName> = (
  context: Context,
  args: Args<Name>,
  copy: SpecOf<Name>['needs'] extends 'checkout' ? WorkingCopy : WorkingCopy | null,
) => Promise<Outcome | Findings | Unchanged>;
