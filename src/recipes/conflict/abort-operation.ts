import { headBranch } from '../../resolvers/branches.js';
import { RefusalWithOffers } from '../../resolvers/questions.js';
import { git } from '../../text/shell.js';
import { statusOf } from '../../workspace/view/draft-status.js';
import { commandOf, operationName } from '../../workspace/view/in-progress.js';
import type { Handler } from '../recipe.js';
import { discardEverything, resetToHead } from '../shared/discard.js';
import { moveBranch, moveHead } from '../shared/move-branch.js';
import { endPaused, readPaused } from './paused.js';

export const abortOperation: Handler<'abort_operation'> = async (context, args, copy) => {
  const { draft, report } = context;
  const paused = await readPaused(context, copy);
  const { staged, conflicted } = await statusOf(draft, copy);
  if (!paused && conflicted.size === 0) {
    const name = operationName(args.operation ?? 'merge or rebase');
    const undo = {
      label: `Undo the last ${args.operation ? name : 'operation'}`,
      instead: [{ name: 'undo_operation' as const, args: { operation: args.operation } }],
    };
    throw new RefusalWithOffers(
      `No ${name} is in progress, so there is nothing to abort.`,
      'If it has finished, I can undo it.',
      [undo],
    );
  }
  if (paused?.operation === 'rebase') await discardEverything(context, copy);
  // As with `reset --merge`, unstaged edits to other files stay.
  else await resetToHead(context, copy, [...staged.keys(), ...conflicted]);
  if (!paused) return { summary: 'back out of the conflict', commands: [git('reset', '--merge')] };

  const { operation, branch, record, autostash } = paused;
  const name = operationName(operation);
  const safeAt = await record.read(operation === 'am' ? 'rebase-apply/abort-safety' : 'sequencer/abort-safety');
  const hasMovedOn = safeAt !== undefined && safeAt !== draft.headCommit;
  if (operation === 'rebase') await moveHead(context, branch.ref ?? branch.tip ?? draft.head);
  else if (hasMovedOn) report.note('You have made commits since it stopped, and they stay.');
  else await moveBranch(context, headBranch(draft), branch.tip);
  await endPaused(context, copy, paused);
  return {
    summary: `abort the ${name} and put ${branch.name} back as it was`,
    commands: autostash ? undefined : [git(commandOf(operation), '--abort')],
  };
};
