import type { RecipeTable } from '../recipe.js';
import { discardChanges } from './discard-changes.js';

export const FILES_RECIPES = {
  discard_changes: discardChanges,
} satisfies RecipeTable;
