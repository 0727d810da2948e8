import type { Handlers, RecipeTable } from '../recipe.js';
import { cherryPick } from './cherry-pick.js';
import { merge } from './merge.js';
import { moveCommits } from './move-commits.js';
import { rebase } from './rebase.js';
import { revert } from './revert.js';

export const INTEGRATE_RECIPES = {} satisfies RecipeTable;

export const INTEGRATE_HANDLERS = {
  cherry_pick: cherryPick,
  merge,
  move_commits: moveCommits,
  rebase,
  revert,
} satisfies Handlers;
