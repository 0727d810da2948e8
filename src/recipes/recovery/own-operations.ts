import type { IntentName } from '../../language/intent.js';
import { splitRemoteRefKey } from '../../plan/state.js';
import { findBranch } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import type { Operation, OperationHistory } from '../../resolvers/operations.js';
import { inProgress } from '../../workspace/view/in-progress.js';
import { withinReach } from '../reversal/operations.js';
import type { Kind } from './plain-git/deeds.js';

/** The requests that do what git's command of that name does, where their names differ. */
const ALSO: Partial<Record<Kind, IntentName[]>> = {
  reset: ['undo_commits', 'reset_to_remote'],
  amend: ['reword', 'remove_file_from_commit'],
  checkout: ['switch_branch', 'restore_file'],
  stash: ['unstash'],
};

/** The bot's operations that the request can mean, newest first. */
export async function ownOperations(context: Context, history: OperationHistory): Promise<Operation[]> {
  const { draft, intent } = context;
  const kind = intent.operation;
  const intents: string[] | undefined = kind && [kind, ...(ALSO[kind] ?? [])];
  const branch = intent.branch && findBranch(draft, intent.branch);
  const touchesBranch = (operation: Operation): boolean => {
    if (!branch) return true;
    const { refs, remoteRefs } = history.planOf(operation).before;
    return refs.has(branch) || [...remoteRefs.keys()].some((key) => splitRemoteRefKey(key).ref === branch);
  };
  const isPaused = (await inProgress(draft)) !== undefined;
  return withinReach(context, history.undoable).filter(
    (operation) =>
      (!intents || intents.includes(history.original(operation).intent)) &&
      touchesBranch(operation) &&
      (isPaused || !leftPaused(history, operation)),
  );
}

/** It ended with a merge or rebase still waiting. Once that is over, its two states no longer describe anything. */
export function leftPaused(history: OperationHistory, operation: Operation): boolean {
  return [...history.planOf(operation).after.gitFiles.values()].some(Boolean);
}
