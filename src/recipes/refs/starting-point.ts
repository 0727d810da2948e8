import type { Commit } from '../../git/commits.js';
import { headLine, viewedLine } from '../../request/branches.js';
import { findCommit } from '../../request/commits.js';
import type { Context } from '../../request/context.js';

/** The commit that a new branch or tag is put at: the one named, or the tip. */
export async function startingPoint(context: Context): Promise<Commit> {
  const { intent, draft } = context;
  const at = intent.at ?? intent.commits?.[0] ?? { by: 'position', back: 0 };
  const standsAlone = at.by === 'revision' && !/^(head\b|[@~^])/i.test(at.text);
  return findCommit(context, standsAlone ? headLine(draft) : await viewedLine(context), at);
}
