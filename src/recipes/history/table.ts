import type { RecipeTable } from '../recipe.js';
import { undoCommits } from './undo-commits.js';

export const HISTORY_RECIPES = {
  undo_commits: undoCommits,
} satisfies RecipeTable;
