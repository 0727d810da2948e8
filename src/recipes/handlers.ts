import type { Findings } from '../answers/answer.js';
import { bisect } from '../answers/bisect/bisect.js';
import { blame } from '../answers/changes/blame.js';
import { diff } from '../answers/changes/diff.js';
import { showCommit } from '../answers/changes/show-commit.js';
import { explain } from '../answers/explain/explain.js';
import { fetch } from '../answers/fetch.js';
import { help } from '../answers/help.js';
import { listBranches } from '../answers/list-branches.js';
import { log } from '../answers/log/log.js';
import { reflog } from '../answers/reflog.js';
import { status } from '../answers/status.js';
import { unsupported } from '../answers/unsupported.js';
import type { Context } from '../resolvers/context.js';
import type { Args, RequestName } from '../specs/specs.js';
import { abortOperation } from './conflict/abort-operation.js';
import { continueOperation } from './conflict/continue-operation.js';
import { resolveConflict } from './conflict/resolve-conflict.js';
import { cleanUntracked } from './files/clean-untracked.js';
import { commit } from './files/commit.js';
import { config } from './files/config.js';
import { discardChanges } from './files/discard-changes.js';
import { restoreFile } from './files/restore-file.js';
import { stage } from './files/stage.js';
import { stash } from './files/stash.js';
import { unstage } from './files/unstage.js';
import { unstash } from './files/unstash.js';
import { untrackFile } from './files/untrack-file.js';
import { amend } from './history/amend.js';
import { dropCommit } from './history/drop-commit.js';
import { purgeFile } from './history/purge-file.js';
import { removeFileFromCommit } from './history/remove-file-from-commit.js';
import { reorderCommits } from './history/reorder-commits.js';
import { reword } from './history/reword.js';
import { splitCommit } from './history/split-commit.js';
import { squash } from './history/squash.js';
import { undoCommits } from './history/undo-commits.js';
import { cherryPick } from './integrate/cherry-pick.js';
import { merge } from './integrate/merge.js';
import { moveCommits } from './integrate/move-commits.js';
import { rebase } from './integrate/rebase.js';
import { revert } from './integrate/revert.js';
import type { Handler } from './recipe.js';
import { forget } from './recovery/forget.js';
import { recover } from './recovery/recover.js';
import { redo } from './recovery/redo.js';
import { undoOperation } from './recovery/undo-operation.js';
import { createBranch } from './refs/create-branch.js';
import { createTag } from './refs/create-tag.js';
import { deleteBranch } from './refs/delete-branch.js';
import { deleteTag } from './refs/delete-tag.js';
import { renameBranch } from './refs/rename-branch.js';
import { switchBranch, switchWithoutCheckout } from './refs/switch-branch.js';
import { openPr } from './remote/open-pr.js';
import { pull } from './remote/pull.js';
import { push, pushWithoutCheckout } from './remote/push.js';
import { resetToRemote } from './remote/reset-to-remote.js';
import { setUpstream } from './remote/set-upstream.js';
import { undoPush } from './remote/undo-push.js';

/** A spec with no handler here does not compile. */
export const HANDLERS: { [Name in RequestName]: Handler<Name> } = {
  abort_operation: abortOperation,
  amend,
  bisect,
  blame,
  cherry_pick: cherryPick,
  clean_untracked: cleanUntracked,
  commit,
  config,
  continue_operation: continueOperation,
  create_branch: createBranch,
  create_tag: createTag,
  delete_branch: deleteBranch,
  delete_tag: deleteTag,
  diff,
  discard_changes: discardChanges,
  drop_commit: dropCommit,
  explain,
  fetch,
  forget,
  help,
  list_branches: listBranches,
  log,
  merge,
  move_commits: moveCommits,
  open_pr: openPr,
  pull,
  purge_file: purgeFile,
  push,
  rebase,
  recover,
  redo,
  reflog,
  remove_file_from_commit: removeFileFromCommit,
  rename_branch: renameBranch,
  reorder_commits: reorderCommits,
  reset_to_remote: resetToRemote,
  resolve_conflict: resolveConflict,
  restore_file: restoreFile,
  revert,
  reword,
  set_upstream: setUpstream,
  show_commit: showCommit,
  split_commit: splitCommit,
  squash,
  stage,
  stash,
  status,
  switch_branch: switchBranch,
  undo_commits: undoCommits,
  undo_operation: undoOperation,
  undo_push: undoPush,
  unstage,
  unstash,
  unsupported,
  untrack_file: untrackFile,
};

/** For the requests that need a checkout, and whose answer without one depends on the repository. The rest have their spec's. */
export const WITHOUT_CHECKOUT: {
  [Name in RequestName]?: (context: Context, args: Args<Name>) => Findings | Promise<Findings>;
} = {
  push: pushWithoutCheckout,
  switch_branch: switchWithoutCheckout,
};
