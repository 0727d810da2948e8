import * as kind from './kinds.js';
import { defineRequest } from './spec.js';

export const RECOVERY = [
  defineRequest({
    name: 'undo_operation',
    summary: 'Undo the last operation',
    details:
      "Undoes Mulligan's last operation, or an earlier one by number. It also undoes a merge, rebase, pull, reset, amend or cherry-pick done with plain git, where picks within 2 seconds of each other count as one. For an hour after an operation of Mulligan's in this conversation, that one is meant, whatever plain git has done since.",
    example: 'undo that',
    needs: 'repository',
    duringConflict: true,
    restores: true,
    args: () => ({
      number: kind.number("The number of one of Mulligan's operations. It goes with no other argument"),
      count: kind.number('How many of the newest operations to undo'),
      operation: kind.oneOf(
        ['merge', 'rebase', 'pull', 'reset', 'amend', 'cherry_pick', 'revert', 'commit', 'checkout', 'squash', 'stash'],
        'Only an operation of this kind, whether Mulligan or plain git did it',
      ),
      branch: kind.name('Only an operation on this branch'),
    }),
  }),
  defineRequest({
    name: 'redo',
    summary: 'Redo what was undone',
    details: 'Does again what was last undone.',
    example: 'redo',
    needs: 'repository',
    duringConflict: true,
    restores: true,
    args: () => ({
      number: kind.number('The number of the operation that was undone. It does not go with `count`'),
      count: kind.number('How many of the newest undos to take back'),
    }),
  }),
  defineRequest({
    name: 'recover',
    summary: 'Bring back something that was lost',
    details:
      'Finds deleted branches and tags, lost commits, dropped stashes and discarded changes, and offers the candidates if there are several. It cannot find what git never stored or has since collected, and a lightweight tag deleted with plain git leaves no trace. A file that was only staged comes back without its name, as `recovered/<id>`.',
    example: 'bring back the branch I deleted',
    needs: 'repository',
    restores: true,
    args: () => ({
      lost: kind.oneOf(
        ['branch', 'commits', 'stash', 'changes', 'tag'],
        'What to look for; `changes` is uncommitted work',
      ),
      branch: kind.name('The deleted branch, or an existing one that the commits or the stash were on'),
      tag: kind.name('The deleted tag'),
      commit: kind.point('A lost commit, by its id or by a search'),
      files: kind.files('Only work that changed these files. Of uncommitted work, only these come back'),
      since: kind.time('Only what was lost at or after this time'),
      until: kind.time('Only what was lost by this time, unless nothing was'),
      newName: kind.name('The name of the branch or tag that brings it back'),
    }),
  }),
  defineRequest({
    name: 'forget',
    summary: 'Erase the copies I keep for undo',
    details:
      'Lets go of the copies kept for undo, after a leaked secret for instance. Those operations can then not be undone. See [how long things are kept](recorder.md#how-long-it-is-kept).',
    example: 'forget the undo history',
    needs: 'repository',
    duringConflict: true,
    args: () => ({ number: kind.number('Only the operation with this number') }),
  }),
] as const;
