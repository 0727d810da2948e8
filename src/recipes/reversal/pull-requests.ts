import { changesIn, splitPullRequestKey, type Transition } from '../../plan/state.js';
import type { Context } from '../../resolvers/context.js';
import { RefusalWithOffers } from '../../resolvers/questions.js';

/** Closes what the operation opened, and opens what it closed. Refuses if one has been merged since. */
export async function reversePullRequests({ draft, forge, report }: Context, operation: Transition): Promise<void> {
  for (const { key, from, to } of changesIn(operation, 'pullRequests')) {
    const { head, base } = splitPullRequestKey(key);
    const newest = to
      ? (await forge?.pullRequests({ head, state: 'all' }))?.find((other) => other.base === base)
      : undefined;
    if (newest?.state === 'merged') {
      const { number } = newest;
      throw new RefusalWithOffers(
        `Pull request #${number} has been merged since, so closing it would undo nothing.`,
        'A revert cancels it.',
        [{ label: `Revert PR ${number}`, instead: [{ name: 'revert', args: { pullRequest: { number } } }] }],
      );
    }
    if (newest?.state === 'open') report.note(`I will close pull request #${newest.number}`);
    if (from) report.note(`I will open a pull request from ${head} again.`);
    draft.setPullRequest({ head, base, title: '', body: '', ...(from ?? to) }, from ? 'open' : 'close');
  }
}
