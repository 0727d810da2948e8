import type { PullRequest } from '../../forge/forge.js';
import { describeCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import type { PullRequestCommits } from '../../resolvers/pull-requests/commits.js';
import { decide } from '../../resolvers/questions.js';
import type { CommitSelection } from '../../specs/kinds.js';
import { byRevision } from '../../specs/kinds.js';

const MOST_OPTIONS = 7;

/** The commits of a pull request to revert or copy. If the request also picks commits, the user is asked which. */
export function selectionOf(
  context: Context,
  pull: PullRequestCommits,
  part: CommitSelection | undefined,
): CommitSelection {
  const chosen = part ? askWhichPart(context, pull) : 'all';
  if (chosen !== 'all') return { named: [byRevision(chosen)] };
  // The merges on an open pull request's branch bring in its base, and are no part of its work.
  const own = pull.commits.filter(({ parents }) => pull.isMerged || parents.length < 2);
  return { named: own.map(({ id }) => byRevision(id)) };
}

/** "The last commit of PR 42" must not silently become all of it. */
function askWhichPart(context: Context, { number, commits }: PullRequestCommits): string {
  const each = commits.slice(0, MOST_OPTIONS).map((commit) => ({ label: describeCommit(commit), value: commit.id }));
  const isOne = commits.length === 1;
  return decide<string>(context, `part-of:${number}`, {
    text: isOne ? `#${number} is a single commit now. Do you mean all of it?` : `Which part of #${number} do you mean?`,
    options: [{ label: `All of #${number}`, value: 'all' }, ...(isOne ? [] : each)],
  });
}

export const notMerged = ({ number, state }: PullRequest): string =>
  `#${number} ${state === 'open' ? 'is not merged yet' : 'was closed without being merged'}`;
