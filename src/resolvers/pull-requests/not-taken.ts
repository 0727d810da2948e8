import type { NamedPullRequest } from '../../specs/kinds.js';
import type { RequestName } from '../../specs/specs.js';
import { type Offer, RefusalWithOffers } from '../questions.js';

const TAKING_BACK: ReadonlySet<RequestName> = new Set(['undo_commits', 'drop_commit', 'undo_push']);

/** For a sentence that gives a pull request to a request that takes none. It offers the nearest request that does. */
export function pullRequestNotTaken(
  name: RequestName,
  pullRequest: NamedPullRequest,
  target?: string,
): RefusalWithOffers {
  return new RefusalWithOffers(
    `I can revert, backport, rebase, squash, show or check out pull request #${pullRequest.number}, but not do that with it.`,
    name === 'merge'
      ? 'Merge it on GitHub, where its reviews and checks count.'
      : 'Ask again, and name a branch or commits instead.',
    [nearestOffer(name, pullRequest, target)],
  );
}

function nearestOffer(name: RequestName, pullRequest: NamedPullRequest, target?: string): Offer {
  const { number } = pullRequest;
  if (TAKING_BACK.has(name))
    return { label: `Revert #${number}`, instead: [{ name: 'revert', args: { pullRequest } }] };
  if (target)
    return {
      label: `Copy #${number} onto ${target}`,
      instead: [{ name: 'cherry_pick', args: { pullRequest, target } }],
    };
  return { label: `Show #${number}`, instead: [{ name: 'diff', args: { pullRequest } }] };
}
