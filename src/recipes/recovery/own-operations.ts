import type { RefName } from '../../git/names.js';
import { branchRef } from '../../git/names.js';
import { splitRemoteRefKey } from '../../plan/state.js';
import { existingBranch } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import type { Operation, OperationHistory } from '../../resolvers/operations.js';
import type { RequestName } from '../../specs/specs.js';
import { Refusal } from '../../text/problem.js';
import { inProgress } from '../../workspace/view/in-progress.js';
import type { ActionFilter, ActionKind } from './plain-git/action.js';

/** Besides the request of the same name, those that do what the git command does. */
const SIMILAR_REQUESTS: Partial<Record<ActionKind, RequestName[]>> = {
  reset: ['undo_commits', 'reset_to_remote'],
  amend: ['reword', 'remove_file_from_commit'],
  checkout: ['switch_branch', 'restore_file'],
  stash: ['unstash'],
};

/** Mulligan's operations of that kind and on that branch that can be undone, newest first. */
export async function ownOperations(
  context: Context,
  history: OperationHistory,
  { kind, branch }: ActionFilter,
): Promise<Operation[]> {
  const { draft } = context;
  const requests: string[] | undefined = kind && [kind, ...(SIMILAR_REQUESTS[kind] ?? [])];
  const isPaused = (await inProgress(draft)) !== undefined;
  const operations = ofThisConversation(context, history.undoable).filter(
    (operation) =>
      (!requests || requests.includes(history.original(operation).intent)) &&
      (isPaused || !leftPaused(history, operation)),
  );
  if (!branch || branch === 'HEAD') return operations;

  const touching = (ref: RefName): Operation[] =>
    operations.filter((operation) => {
      const { refs, remoteRefs } = history.planOf(operation).before;
      return refs.has(ref) || [...remoteRefs.keys()].some((key) => splitRemoteRefKey(key).ref === ref);
    });
  // One of the operations may have deleted the branch.
  const exact = touching(branchRef(branch));
  return exact.length > 0 ? exact : touching(existingBranch(context, branch));
}

/** A hosted clone serves a team, so there "that" is what this conversation did, or else what this person did. */
export function ofThisConversation({ draft, conversation, person }: Context, operations: Operation[]): Operation[] {
  if (!draft.hosted) return operations;
  const here = operations.filter((operation) => operation.conversation === conversation);
  return here.length > 0 ? here : operations.filter(({ requester }) => requester === person.id);
}

export function numberedOperation(history: OperationHistory, number: number): Operation {
  const operation = history.get(number);
  if (!operation)
    throw new Refusal(`I have no operation ${number} here.`, 'Say "what did you do?" to see their numbers.');
  return operation;
}

/** How many operations to undo or redo. A `number` names exactly one. */
export function operationCount({ number, count = 1 }: { number?: number; count?: number }): number {
  if (count === 0) throw new Refusal('Zero operations leaves nothing to do.', 'Say how many you mean.');
  if (count > 1 && number !== undefined)
    throw new Refusal(`That names both operation ${number} and the last ${count}.`, 'Ask again for one or the other.');
  return count;
}

/** Whether the operation stopped at a conflict. Once that merge or rebase is over, its plan can no longer be reversed. */
export function leftPaused(history: OperationHistory, operation: Operation): boolean {
  return [...history.planOf(operation).after.gitFiles.values()].some(Boolean);
}
