import type { RecipeTable } from '../recipe.js';
import { push } from './push.js';
import { setUpstream } from './set-upstream.js';
import { undoPush } from './undo-push.js';

export const REMOTE_RECIPES = {
  push,
  set_upstream: setUpstream,
  undo_push: undoPush,
} satisfies RecipeTable;
