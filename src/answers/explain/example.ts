import { type Commit, readCommit } from '../../git/commits.js';
import { parseRevision } from '../../git/history.js';
import type { ObjectId } from '../../git/names.js';
import type { Branch, BranchWithCommits } from '../../resolvers/branches.js';
import { describeCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';

/** A topic as it stands in the user's repository, in words that follow "In this repository:". */
export type Example = (context: Context, branch: Branch) => Promise<string>;

/** For an example that needs a commit to point at. */
export function withLastCommit(
  example: (context: Context, branch: BranchWithCommits, last: Commit) => Promise<string> | string,
): Example {
  return async (context, branch) =>
    branch.tip
      ? example(context, { ...branch, tip: branch.tip }, await readCommit(context.repository, branch.tip))
      : `${branch.name} has no commits yet, so there is nothing to show.`;
}

export async function describeId({ repository }: Context, id: ObjectId): Promise<string> {
  return describeCommit(await readCommit(repository, id));
}

export function pseudoRef(name: 'ORIG_HEAD' | 'FETCH_HEAD'): Example {
  return async (context) => {
    if (!context.draft.workingCopy)
      return `${name} is never pushed. Run \`git show ${name}\` in your checkout to see yours.`;
    const id = await parseRevision(context.repository, name);
    return id ? `${name} is ${await describeId(context, id)}` : `nothing has set ${name} yet.`;
  };
}
