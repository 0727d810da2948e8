import { CONFLICT_RECIPES } from './conflict/table.js';
import { FILES_RECIPES } from './files/table.js';
import { forget } from './forget.js';
import { HISTORY_RECIPES } from './history/table.js';
import { INTEGRATE_RECIPES } from './integrate/table.js';
import type { RecipeTable } from './recipe.js';
import { RECOVERY_RECIPES } from './recovery/table.js';
import { REFS_RECIPES } from './refs/table.js';
import { REMOTE_RECIPES } from './remote/table.js';

export const RECIPES: RecipeTable = {
  ...HISTORY_RECIPES,
  ...INTEGRATE_RECIPES,
  ...FILES_RECIPES,
  ...REFS_RECIPES,
  ...REMOTE_RECIPES,
  ...RECOVERY_RECIPES,
  ...CONFLICT_RECIPES,
  forget,
};
