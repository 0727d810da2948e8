import { fetch } from '../../answers/fetch.js';
import type { Handlers, RecipeTable } from '../recipe.js';
import { openPr } from './open-pr.js';
import { pull } from './pull.js';
import { push } from './push.js';
import { resetToRemote } from './reset-to-remote.js';
import { setUpstream } from './set-upstream.js';
import { undoPush } from './undo-push.js';

export const REMOTE_RECIPES = {} satisfies RecipeTable;

export const REMOTE_HANDLERS = {
  fetch,
  open_pr: openPr,
  pull,
  push,
  reset_to_remote: resetToRemote,
  set_upstream: setUpstream,
  undo_push: undoPush,
} satisfies Handlers;
