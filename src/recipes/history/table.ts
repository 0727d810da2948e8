import type { Handlers, RecipeTable } from '../recipe.js';
import { amend } from './amend.js';
import { dropCommit } from './drop-commit.js';
import { purgeFile } from './purge-file.js';
import { removeFileFromCommit } from './remove-file-from-commit.js';
import { reorderCommits } from './reorder-commits.js';
import { reword } from './reword.js';
import { splitCommit } from './split-commit.js';
import { squash } from './squash.js';
import { undoCommits } from './undo-commits.js';

export const HISTORY_RECIPES = {} satisfies RecipeTable;

export const HISTORY_HANDLERS = {
  undo_commits: undoCommits,
  amend,
  reword,
  squash,
  drop_commit: dropCommit,
  reorder_commits: reorderCommits,
  split_commit: splitCommit,
  remove_file_from_commit: removeFileFromCommit,
  purge_file: purgeFile,
} satisfies Handlers;
