import type { Translations } from './translation.js';

export const RECOVERY_TRANSLATIONS: Translations = {
  // In "undo operation 3, the rebase on topic", the other words only describe what the number names.
  undo_operation: ({ number }) =>
    number === undefined ? {} : { operation: undefined, branch: undefined, count: undefined },

  recover({ lost, branch, commits, since, until }) {
    // "My last commit" and "that commit" say no more than that a commit is lost.
    const commit = commits?.find(({ by }) => by === 'revision' || by === 'search');
    return {
      commit,
      ...(lost === 'tag' && { tag: branch, branch: undefined }),
      // In "recover a1b2c3d, which I lost yesterday", the id says it all.
      ...(commit?.by === 'revision' ? { since: undefined, until: undefined } : { since, until }),
    };
  },
};
