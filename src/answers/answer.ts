import { type Block, shell, text } from '../reply/blocks.js';
import type { Context } from '../resolvers/context.js';
import type { Offer } from '../resolvers/questions.js';

export interface Findings {
  blocks: Block[];
  /** Likely next wishes. */
  offers?: Offer[];
  /** What was asked has not happened, so no later step may build on it. */
  needsCheckout?: true;
}

/** For a request about uncommitted work, where there is no checkout. */
export function inOwnCheckout(commands: string[]): Findings {
  return {
    blocks: [
      text('I work on a copy of what has been pushed, so I cannot see the uncommitted work on your computer.'),
      shell('Run this in your checkout:', commands),
      text('Or run `mulligan` there and say the same, for a preview and an undo.'),
    ],
    needsCheckout: true,
  };
}

/** Reads `context.draft` and writes nothing. To ask or refuse, it throws. */
export type Answer = (context: Context) => Promise<Findings>;
