import type { CommitSelection } from '../specs/kinds.js';
import type { Details } from './intent.js';
import { commitsIn } from './selections.js';
import type { Translations } from './translation.js';

/** In "revert all of my PR 42", "all" and "my" pick no part of the pull request. */
function commitsOrPart(details: Details): CommitSelection | undefined {
  const { pullRequest, commits, count, range, at, author, since, until } = details;
  if (pullRequest && !(commits ?? count ?? range ?? at ?? author ?? since ?? until)) return undefined;
  return commitsIn(details);
}

export const INTEGRATE_TRANSLATIONS: Translations = {
  move_commits: ({ branch, source, target, newName }) => ({
    branch: branch ?? source,
    target: newName ? undefined : target,
  }),

  revert(details) {
    const { at, commits, author, since, until } = details;
    // "Revert to v1" cancels everything after v1.
    const range = at && { from: at, inclusive: false };
    return { commits: range ? commitsIn({ commits, range, author, since, until }) : commitsOrPart(details) };
  },

  cherry_pick(details) {
    const { branch, source, target, pullRequest } = details;
    // "On release" may name either side. Given it as both, the handler asks for the other one.
    return {
      commits: commitsOrPart(details),
      source: source ?? (pullRequest ? undefined : branch),
      target: target ?? branch,
    };
  },

  merge: ({ branch, source, target, strategy }) => ({
    source: source ?? (target && branch),
    target: target ?? branch,
    strategy: strategy === 'rebase' ? 'merge' : strategy,
  }),

  rebase: (details) => ({
    // "Rebase all my commits" is the whole branch. A selection would drop the commits outside it.
    commits: details.range || details.count !== undefined ? commitsIn(details) : undefined,
    branch: details.pullRequest ? undefined : details.branch,
  }),
};
