import type { RecipeTable } from '../recipe.js';

export const REFS_RECIPES = {} satisfies RecipeTable;
