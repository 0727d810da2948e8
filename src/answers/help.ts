import { list, text } from '../reply/blocks.js';
import type { Context } from '../resolvers/context.js';
import { GROUPS } from '../specs/specs.js';
import type { Findings } from './answer.js';

const UNLISTED = ['help', 'unsupported'];

export const help = async ({ draft }: Context): Promise<Findings> => ({
  blocks: [
    text(
      'Tell me what you want in your own words. I show exactly what would happen, change nothing until you approve, and can undo what I do.',
    ),
    list(
      'For example:',
      GROUPS.flatMap(({ title, specs }) => {
        const shown = specs.filter(
          ({ name, needs }) => !UNLISTED.includes(name) && (draft.workingCopy || needs !== 'checkout'),
        );
        return shown.length > 0 ? `${title}: ${shown.map(({ example }) => `"${example}"`).join(', ')}` : [];
      }),
    ),
    ...(draft.workingCopy
      ? []
      : [text('Here I work on what has been pushed. For uncommitted work, run `mulligan` in your checkout.')]),
  ],
});
