import { changesIn, splitPullRequestKey, type Transition } from '../../plan/state.js';
import type { Context } from '../../request/context.js';
import { Impasse } from '../../request/questions.js';

/** Closes what the operation opened, and opens what it closed. One that has been merged since is past closing. */
export async function reversePullRequests({ draft, forge, notes }: Context, operation: Transition): Promise<void> {
  for (const { key, from, to } of changesIn(operation, 'pullRequests')) {
    const { head, base } = splitPullRequestKey(key);
    const newest = to
      ? (await forge?.pullRequests({ head, state: 'all' }))?.find((other) => other.base === base)
      : undefined;
    if (newest?.state === 'merged') {
      const { number } = newest;
      throw new Impasse(
        `Pull request #${number} has been merged since, so closing it would undo nothing.`,
        'A revert cancels it.',
        [{ label: `Revert PR ${number}`, instead: [{ name: 'revert', pullRequest: { number } }] }],
      );
    }
    if (newest?.state === 'open') notes.push(`I will close pull request #${newest.number}`);
    if (from) notes.push(`I will open a pull request from ${head} again.`);
    draft.setPullRequest({ head, base, title: '', body: '', ...(from ?? to) }, from ? 'open' : 'close');
  }
}
