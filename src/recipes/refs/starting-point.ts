import type { Commit } from '../../git/commits.js';
import { branchToShow, headBranch } from '../../resolvers/branches.js';
import { findCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import type { Point } from '../../specs/kinds.js';

/** The commit that a new branch or tag is put at: the one named, or the tip. */
export async function startingPoint(
  context: Context,
  { at = { by: 'position', back: 0 }, branch }: { at?: Point; branch?: string },
): Promise<Commit> {
  // An id or a name needs no branch to count from, so a hosted clone need not guess one.
  const isAbsolute = at.by === 'revision' && !/^(head\b|[@~^])/i.test(at.text);
  return findCommit(context, isAbsolute ? headBranch(context.draft) : await branchToShow(context, branch), at);
}
