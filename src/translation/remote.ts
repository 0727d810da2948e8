import { commitsIn } from './selections.js';
import type { Translations } from './translation.js';

export const REMOTE_TRANSLATIONS: Translations = {
  // In "get all branches from origin", "all" is not about remotes.
  fetch: ({ all, remote }) => ({ all: remote ? undefined : all }),
  pull: ({ branch, target }) => ({ branch: branch ?? target }),
  // "Unpush my commits", with no word on which, means the last push.
  undo_push: (details) => {
    const { at, count, commits, range, unpushed, all } = details;
    const picksCommits = !at && (count !== undefined || commits || range || unpushed || all);
    return { commits: picksCommits ? commitsIn(details) : undefined };
  },
  // "Stop tracking origin/main" names what is tracked now.
  set_upstream: ({ unset }) => (unset ? { target: undefined, remote: undefined } : {}),
  reset_to_remote: ({ changes, newName }) => ({ keepCommits: changes && !newName ? changes === 'branch' : undefined }),
  open_pr: ({ branch, source }) => ({ branch: branch ?? source }),
};
