import type { Handlers, RecipeTable } from '../recipe.js';
import { recover } from './recover.js';
import { redo } from './redo.js';
import { undoOperation } from './undo-operation.js';

export const RECOVERY_RECIPES = {
  recover,
  redo,
  undo_operation: undoOperation,
} satisfies RecipeTable;

export const RECOVERY_HANDLERS = {} satisfies Handlers;
