import type { Context } from '../resolvers/context.js';
import { RefusalWithOffers } from '../resolvers/questions.js';
import type { Findings } from './answer.js';

export async function unsupported({ draft }: Context): Promise<Findings> {
  const files = draft.workingCopy ? 'stage, commit and stash, push and pull, ' : '';
  throw new RefusalWithOffers(
    'That is not something I can do.',
    `I work on this one git repository: I can undo and edit commits, find lost work, ${files}manage branches and tags, and show or explain what is there.`,
    [
      { label: 'Show what you can do', instead: [{ name: 'help', args: {} }] },
      { label: 'Show where things stand', instead: [{ name: 'status', args: {} }] },
    ],
  );
}
