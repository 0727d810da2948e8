import type { Handlers, RecipeTable } from '../recipe.js';
import { openPr } from './open-pr.js';
import { push } from './push.js';
import { setUpstream } from './set-upstream.js';
import { undoPush } from './undo-push.js';

export const REMOTE_RECIPES = {
  open_pr: openPr,
  push,
  set_upstream: setUpstream,
  undo_push: undoPush,
} satisfies RecipeTable;

export const REMOTE_HANDLERS = {} satisfies Handlers;
