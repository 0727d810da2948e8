import type { IntentName } from '../language/intent.js';
import { discardChanges } from './discard-changes.js';
import { moveCommits } from './move-commits.js';
import type { Recipe } from './recipe.js';
import { redo } from './redo.js';
import { revert } from './revert.js';
import { undoCommits } from './undo-commits.js';
import { undoOperation } from './undo-operation.js';

export const RECIPES: Partial<Record<IntentName, Recipe>> = {
  discard_changes: discardChanges,
  move_commits: moveCommits,
  redo,
  revert,
  undo_commits: undoCommits,
  undo_operation: undoOperation,
};
