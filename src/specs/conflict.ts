import { git } from '../text/shell.js';
import * as kind from './kinds.js';
import { defineRequest } from './spec.js';

/** The operations that git can pause at a conflict. */
export const PAUSABLE = ['merge', 'rebase', 'pull', 'cherry_pick', 'revert'] as const;

const subcommandFor = (operation: string): string =>
  operation === 'rebase' || operation === 'cherry_pick' || operation === 'revert'
    ? operation.replace('_', '-')
    : 'merge';

export const CONFLICT = [
  defineRequest({
    name: 'resolve_conflict',
    summary: 'Resolve a conflict',
    details:
      'Takes one side wherever the two conflict, or marks files that were edited by hand as resolved. Without a side, it shows the conflict and asks. A conflict that another request would cause is found before anything changes, and that request asks which side to take.',
    example: 'resolve the conflict',
    needs: 'checkout',
    duringConflict: true,
    args: () => ({
      files: kind.files('The files to resolve. By default, all that are in conflict'),
      side: kind.phraseOr(
        ['mine', 'incoming', 'ours', 'theirs', 'resolved'],
        'A branch name, "mine", "incoming", git\'s "ours" or "theirs", or "resolved" to keep the files as they were edited',
      ),
    }),
    withoutCheckout: ({ files: { paths = ['FILE'], except = [] } = {} }) => [
      'git status',
      `# edit ${paths.length > 1 ? 'the files' : 'the file'} until no conflict markers are left, then:`,
      git('add', '--', ...paths, ...except.map((path) => `:!${path}`)),
    ],
  }),
  defineRequest({
    name: 'continue_operation',
    summary: 'Continue the merge or rebase',
    details:
      'Finishes a paused merge, rebase, cherry-pick or revert, whether Mulligan or plain git started it. Conflicted files that have no markers left are staged first.',
    example: 'continue the rebase',
    needs: 'checkout',
    duringConflict: true,
    restores: true,
    args: () => ({
      operation: kind.oneOf(
        PAUSABLE,
        'What is thought to be paused. It only picks the command to suggest where there is no checkout',
      ),
    }),
    withoutCheckout: ({ operation = 'rebase' }) => [git(subcommandFor(operation), '--continue')],
  }),
  defineRequest({
    name: 'abort_operation',
    summary: 'Abort the merge or rebase',
    details: 'Goes back to before the paused operation, whether Mulligan or plain git started it.',
    example: 'abort the merge',
    needs: 'checkout',
    duringConflict: true,
    restores: true,
    args: () => ({
      operation: kind.oneOf(
        [...PAUSABLE, 'reset', 'amend', 'commit', 'checkout', 'squash', 'stash'],
        'What is thought to be paused. If nothing is, undoing the last one of this kind is offered',
      ),
    }),
    withoutCheckout: ({ operation = 'merge' }) => [git(subcommandFor(operation), '--abort')],
  }),
] as const;
