import * as kind from './kinds.js';
import { defineRequest } from './spec.js';

export const INTEGRATE = [
  defineRequest({
    name: 'move_commits',
    summary: 'Move commits to another branch',
    details:
      'Moves commits to an existing branch or a new one. Given neither, it makes a branch that is named after the oldest of them. A new branch can start elsewhere, such as at main.',
    example: 'move my last commit to a new branch',
    needs: 'repository',
    args: () => ({
      commits: kind.commits('The commits to move. By default, the last one'),
      branch: kind.name('The branch that they leave. By default, the current one'),
      target: kind.name('The branch that gets them. It is made if it does not exist, and no name is close to it'),
      newName: kind.name('The name of a new branch to make for them, in place of `target`'),
      at: kind.point('Where a new branch starts. By default, just before the oldest commit that moves'),
      switchTo: kind.flag('Switch to the branch that gets them'),
    }),
  }),
  defineRequest({
    name: 'revert',
    summary: 'Add a commit that cancels an earlier one',
    details:
      'Adds a commit that cancels a commit, a range or a merge. A merge is cancelled against its first parent. For a pull request, it reverts on the base what the merge put there: a merge commit, a squashed commit, or each rebased one.',
    example: 'revert the last commit',
    needs: 'repository',
    args: () => ({
      commits: kind.commits('The commits to cancel. By default, the last one'),
      pullRequest: kind.pullRequest('A merged pull request to cancel, in place of `commits`'),
      branch: kind.name(
        "The branch that gets the new commits. By default, the current one, or the pull request's base",
      ),
      message: kind.message("The message of each new commit, in place of git's usual one"),
    }),
  }),
  defineRequest({
    name: 'cherry_pick',
    summary: 'Copy a commit to another branch',
    details:
      'Given only a branch, it copies the last commit and offers the rest. A merge is copied as one ordinary commit. For a pull request, it copies what the merge put on the base, and asks first if it is not merged.',
    example: 'cherry-pick 1a2b3c4',
    needs: 'repository',
    args: () => ({
      commits: kind.commits(
        'The commits to copy. By default, the last of `source`. Here `all` means all that `target` lacks',
      ),
      pullRequest: kind.pullRequest('A pull request whose commits to copy, in place of `commits`'),
      source: kind.name('The branch or tag to copy from. By default, the current branch'),
      target: kind.name('The branch that gets the copies. By default, the current one'),
    }),
  }),
  defineRequest({
    name: 'merge',
    summary: 'Merge a branch',
    details: 'Fast-forwards where it can, and says so. A squash merge makes the commit too. It does not fetch first.',
    example: 'merge topic into main',
    needs: 'repository',
    args: () => ({
      source: kind.name('The branch, tag or commit to merge. By default, the current branch'),
      target: kind.name('The branch to merge into. By default, the current one'),
      strategy: kind.oneOf(
        ['merge', 'no_ff', 'ff_only', 'squash'],
        "As git's --ff, --no-ff, --ff-only and --squash. By default, as git is configured",
      ),
      message: kind.message('The message of the merge commit or the squashed commit, if one is made'),
    }),
  }),
  defineRequest({
    name: 'rebase',
    summary: 'Rebase a branch',
    details:
      'Skips commits that are already applied. Merge commits are flattened, as in git. A pull request must be open and not from a fork, and its branch goes onto its base.',
    example: 'rebase onto main',
    needs: 'repository',
    args: () => ({
      branch: kind.name('The branch to rebase. By default, the current one'),
      pullRequest: kind.pullRequest('A pull request whose branch to rebase, in place of `branch`'),
      target: kind.name('The branch, tag or commit to rebase onto'),
      commits: kind.commits("Keep only these, as with git's --onto. They must be the newest of the branch"),
    }),
  }),
] as const;
