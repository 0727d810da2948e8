import type { RecipeTable } from '../recipe.js';
import { moveCommits } from './move-commits.js';
import { revert } from './revert.js';

export const INTEGRATE_RECIPES = {
  move_commits: moveCommits,
  revert,
} satisfies RecipeTable;
