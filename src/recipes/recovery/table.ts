import type { Handlers, RecipeTable } from '../recipe.js';
import { forget } from './forget.js';
import { recover } from './recover.js';
import { redo } from './redo.js';
import { undoOperation } from './undo-operation.js';

export const RECOVERY_RECIPES = {} satisfies RecipeTable;

export const RECOVERY_HANDLERS = { forget, recover, redo, undo_operation: undoOperation } satisfies Handlers;
