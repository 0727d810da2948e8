import type { Handlers, RecipeTable } from '../recipe.js';
import { cleanUntracked } from './clean-untracked.js';
import { commit } from './commit.js';
import { config } from './config.js';
import { discardChanges } from './discard-changes.js';
import { restoreFile } from './restore-file.js';
import { stage } from './stage.js';
import { stash } from './stash.js';
import { unstage } from './unstage.js';
import { unstash } from './unstash.js';
import { untrackFile } from './untrack-file.js';

export const FILES_RECIPES = {} satisfies RecipeTable;

export const FILES_HANDLERS = {
  clean_untracked: cleanUntracked,
  commit,
  config,
  discard_changes: discardChanges,
  restore_file: restoreFile,
  stage,
  stash,
  unstage,
  unstash,
  untrack_file: untrackFile,
} satisfies Handlers;
