import type { Commit } from '../../git/commits.js';
import { branchToShow, headBranch } from '../../resolvers/branches.js';
import { findCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';

/** The commit that a new branch or tag is put at: the one named, or the tip. */
export async function startingPoint(context: Context): Promise<Commit> {
  const { intent, draft } = context;
  const at = intent.at ?? intent.commits?.[0] ?? { by: 'position', back: 0 };
  const standsAlone = at.by === 'revision' && !/^(head\b|[@~^])/i.test(at.text);
  return findCommit(context, standsAlone ? headBranch(draft) : await branchToShow(context, context.intent.branch), at);
}
