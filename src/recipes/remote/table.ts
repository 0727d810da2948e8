import type { RecipeTable } from '../recipe.js';

export const REMOTE_RECIPES = {} satisfies RecipeTable;
