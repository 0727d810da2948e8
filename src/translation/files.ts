import { filesIn } from './selections.js';
import type { Translations } from './translation.js';

export const FILES_TRANSLATIONS: Translations = {
  // In "commit all the staged new files", the other words only describe what is staged.
  commit: ({ area, all, untracked }) => ({
    area: area ?? (all ? 'both' : undefined),
    untracked: area === 'staged' ? undefined : untracked,
  }),
  restore_file: (details) => ({ files: filesIn(details) ?? (details.all ? {} : undefined) }),
  // Release 0.1.0 read `all` from "clear", even in "clear the stash called spike".
  unstash: ({ all, number, message }) => ({ all: (number ?? message) === undefined ? all : undefined }),
};
