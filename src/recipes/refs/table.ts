import type { Handlers, RecipeTable } from '../recipe.js';
import { createBranch } from './create-branch.js';
import { createTag } from './create-tag.js';
import { deleteBranch } from './delete-branch.js';
import { deleteTag } from './delete-tag.js';
import { renameBranch } from './rename-branch.js';
import { switchBranch } from './switch-branch.js';

export const REFS_RECIPES = {} satisfies RecipeTable;

export const REFS_HANDLERS = {
  create_branch: createBranch,
  create_tag: createTag,
  delete_branch: deleteBranch,
  delete_tag: deleteTag,
  rename_branch: renameBranch,
  switch_branch: switchBranch,
} satisfies Handlers;
