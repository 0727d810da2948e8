import { RefusalWithOffers } from '../resolvers/questions.js';
import type { Answer } from './answer.js';

export const unsupported: Answer = async ({ draft }) => {
  const files = draft.hosted ? '' : 'stage, commit and stash, push and pull, ';
  throw new RefusalWithOffers(
    'That is not something I can do.',
    `I work on this one git repository: I can undo and edit commits, find lost work, ${files}manage branches and tags, and show or explain what is there.`,
    [
      { label: 'Show what you can do', instead: [{ name: 'help' }] },
      { label: 'Show where things stand', instead: [{ name: 'status' }] },
    ],
  );
};
