import type { CommitSelection, FileSelection } from '../specs/kinds.js';
import type { Args } from '../specs/specs.js';
import type { Details } from './intent.js';
import { commitsIn, filesIn } from './selections.js';
import type { Translations } from './translation.js';

/** Reads no detail but those of a selection of commits, because one that is read counts as honoured. */
function commitsWith(details: Details, changed: Details): CommitSelection | undefined {
  const read = (_: Details, key: keyof Details) => (key in changed ? changed : details)[key];
  return commitsIn(new Proxy({}, { get: read }));
}

const filesOrAll = (details: Details): FileSelection | undefined => filesIn(details) ?? (details.all ? {} : undefined);

function undoCommits(details: Details): Args<'undo_commits'> {
  const { at, branch, newName } = details;
  const changes = newName && details.changes ? 'branch' : details.changes;
  // In a follow-up to a hard reset, keeping the changes has to switch `force` off.
  const keeps = newName || (changes && changes !== 'discard');
  return {
    commits: at ? undefined : commitsIn(details),
    at,
    branch,
    changes,
    newName,
    force: keeps ? false : details.force,
  };
}

export const HISTORY_TRANSLATIONS: Translations = {
  undo_commits(details) {
    const { branch, target, newName, switchTo, at } = details;
    if (!target || newName) return undoCommits(details);
    const commits = at ? { range: { from: at } } : commitsIn(details);
    return { name: 'move_commits', args: { commits, branch, target, switchTo } };
  },

  amend(details) {
    const { author, files, except, area, untracked, all } = details;
    // With only an author, "all" is about the commits, and "my" cannot go by their wrong address.
    if (author && (files ?? except ?? area ?? untracked) === undefined)
      return { commits: commitsWith(details, { author: undefined, mine: undefined }) };
    return {
      commits: commitsWith(details, { author: undefined, all: undefined }),
      files: filesOrAll(details),
      area: area ?? (all && except ? 'both' : undefined),
    };
  },

  squash(details) {
    const { at, commits: named, range = at && { from: at, inclusive: false } } = details;
    return {
      commits: commitsWith(details, { commits: named && at ? [...named, at] : named, range }),
      branch: details.pullRequest ? undefined : details.branch,
    };
  },

  drop_commit(details) {
    const { newName, changes = 'discard' } = details;
    return newName || changes !== 'discard'
      ? { name: 'undo_commits', args: undoCommits(details) }
      : { branch: details.branch };
  },

  reorder_commits({ placement, commits, count }) {
    // "Make it the oldest of the last three"
    if (placement === 'oldest' && commits && count && count > 1)
      return { placement: 'before', at: { by: 'position', back: count - 1 } };
    return placement === 'oldest' || placement === 'newest' ? { at: undefined } : {};
  },

  split_commit: (details) => ({
    commits: commitsWith(details, { count: undefined, all: undefined }),
    files: filesOrAll(details),
    parts: details.count && details.count > 1 ? details.count : undefined,
  }),
};
