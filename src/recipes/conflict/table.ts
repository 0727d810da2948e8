import type { Handlers, RecipeTable } from '../recipe.js';
import { abortOperation } from './abort-operation.js';
import { continueOperation } from './continue-operation.js';
import { resolveConflict } from './resolve-conflict.js';

export const CONFLICT_RECIPES = {} satisfies RecipeTable;

export const CONFLICT_HANDLERS = {
  abort_operation: abortOperation,
  continue_operation: continueOperation,
  resolve_conflict: resolveConflict,
} satisfies Handlers;
