import { ANSWER_HANDLERS } from '../answers/answers.js';
import { CONFLICT_HANDLERS, CONFLICT_RECIPES } from './conflict/table.js';
import { FILES_HANDLERS, FILES_RECIPES } from './files/table.js';
import { HISTORY_HANDLERS, HISTORY_RECIPES } from './history/table.js';
import { INTEGRATE_HANDLERS, INTEGRATE_RECIPES } from './integrate/table.js';
import type { Handlers, RecipeTable } from './recipe.js';
import { RECOVERY_HANDLERS, RECOVERY_RECIPES } from './recovery/table.js';
import { REFS_HANDLERS, REFS_RECIPES } from './refs/table.js';
import { REMOTE_HANDLERS, REMOTE_RECIPES } from './remote/table.js';

export const RECIPES: RecipeTable = {
  ...HISTORY_RECIPES,
  ...INTEGRATE_RECIPES,
  ...FILES_RECIPES,
  ...REFS_RECIPES,
  ...REMOTE_RECIPES,
  ...RECOVERY_RECIPES,
  ...CONFLICT_RECIPES,
};

export const HANDLERS: Handlers = {
  ...CONFLICT_HANDLERS,
  ...FILES_HANDLERS,
  ...HISTORY_HANDLERS,
  ...INTEGRATE_HANDLERS,
  ...RECOVERY_HANDLERS,
  ...REFS_HANDLERS,
  ...REMOTE_HANDLERS,
  ...ANSWER_HANDLERS,
};
