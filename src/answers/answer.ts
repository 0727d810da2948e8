import { type Block, shell, text } from '../reply/blocks.js';
import type { Offer } from '../resolvers/questions.js';

export interface Findings {
  blocks: Block[];
  /** Likely next wishes. */
  offers?: Offer[];
  /** What was asked has not happened, so no later step may build on it. */
  needsCheckout?: true;
}

/** For a request about uncommitted work, where there is no checkout. */
export function inOwnCheckout(commands: string[], words?: string): Findings {
  return {
    blocks: [
      text(words ?? 'I work on a copy of what has been pushed, so I cannot see the uncommitted work on your computer.'),
      shell('Run this in your checkout:', commands),
      ...(words ? [] : [text('Or run `mulligan` there and say the same, for a preview and an undo.')]),
    ],
    // Words of a request's own are about something that later steps do not build on.
    ...(!words && { needsCheckout: true }),
  };
}
