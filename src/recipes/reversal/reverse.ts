import { changesBetween } from '../../git/commits.js';
import { type RepoPath, shortName } from '../../git/names.js';
import { changesIn, headCommitIn, sameValue, type Transition } from '../../plan/state.js';
import type { Context } from '../../resolvers/context.js';
import { RefusalWithOffers } from '../../resolvers/questions.js';
import { inProgress, operationName } from '../../workspace/view/in-progress.js';
import type { WorkingCopy } from '../../workspace/view/working-copy.js';
import { followChanges } from '../shared/move-branch.js';
import { plainCheckoutPaths } from '../shared/plain-checkout.js';
import { reversePullRequests } from './pull-requests.js';
import { reverseRef } from './refs.js';
import { reverseRemoteRefs } from './remote-refs.js';
import { reverseFiles, reverseStashes } from './working-copy.js';

/**
 * Writes the opposite of an operation into the draft. It knows no recipe, and touches only what the operation wrote.
 * Where nothing has moved since, that is the same plan with its sides swapped.
 */
export async function reverse(context: Context, operation: Transition): Promise<void> {
  const { draft } = context;
  const copy = draft.workingCopy;
  const commitNow = draft.headCommit;
  const onSameBranch = draft.head === operation.after.head.get('HEAD');
  await reversePullRequests(context, operation);
  if (copy) await reverseGitFiles(context, copy, operation);

  for (const { from } of changesIn(operation, 'head')) {
    if (onSameBranch) draft.head = from;
    else if (draft.head !== from)
      context.report.note('You have moved to another branch or commit since, and you stay there.');
  }
  for (const change of changesIn(operation, 'refs')) {
    const target = await reverseRef(context, change);
    if (copy && !target && change.key === draft.head && operation.before.head.get('HEAD') !== change.key) {
      context.report.note(`${shortName(change.key)} is checked out now, so it stays.`);
    } else draft.setRef(change.key, target);
  }
  await reverseRemoteRefs(context, operation);
  for (const { key, from, to } of changesIn(operation, 'config')) {
    if (sameValue('config', draft.setting(key), to)) draft.setSetting(key, from);
  }
  if (!copy) return;
  for (const { key, from } of changesIn(operation, 'reflogs')) if (from) draft.setReflog(key, from);
  await reverseNotes(context, operation);
  await reverseStashes(copy, operation);

  const [commitBefore, commitAfter] = [headCommitIn(operation.before), headCommitIn(operation.after)];
  const returnsToSameCommit =
    commitBefore === undefined
      ? commitNow === draft.headCommit
      : commitNow === commitAfter && draft.headCommit === commitBefore;
  if (onSameBranch && returnsToSameCommit) return reverseFiles(context, copy, operation, new Set());

  // HEAD does not return to the same commit. Files that the operation merely checked out are checked out from the new
  // HEAD, and its other changes to files are reversed one by one.
  const changesThen = await changesBetween(context.repository, commitBefore, commitAfter ?? null);
  const checkedOut = await plainCheckoutPaths(copy, operation, changesThen);
  const notCheckedOut = new Set<RepoPath>(
    onSameBranch ? changesThen.map(({ path }) => path).filter((path) => !checkedOut.has(path)) : [],
  );
  const changesNow = await changesBetween(context.repository, commitNow, draft.headCommit);
  await followChanges(
    context,
    changesNow.filter(({ path }) => !notCheckedOut.has(path)),
  );
  await reverseFiles(context, copy, operation, checkedOut);
}

async function reverseGitFiles(context: Context, copy: WorkingCopy, operation: Transition): Promise<void> {
  const changes = changesIn(operation, 'gitFiles');
  const now = await copy.gitFiles.read(changes.map(({ key }) => key));
  const paused = await inProgress(context.draft);
  const movesRefs = changesIn(operation, 'refs').length + changesIn(operation, 'head').length > 0;
  const isOwnPause =
    changes.length > 0 && changes.every(({ key, to }) => sameValue('gitFiles', now.get(key) ?? null, to));
  if (paused && !isOwnPause && (movesRefs || changes.length > 0)) {
    const name = operationName(paused);
    throw new RefusalWithOffers(
      `A ${name} is in progress, and undoing now would tangle with it.`,
      'Finish or abort it first.',
      [{ label: `Abort the ${name}`, instead: [{ name: 'abort_operation', args: {} }] }],
    );
  }
  copy.gitFiles.write(changes.map(({ key, from }) => [key, from]));
}

/** Notes that have changed since stay as they are. An operation only adds notes, so that loses nothing. */
async function reverseNotes({ draft }: Context, operation: Transition): Promise<void> {
  for (const { key, from, to } of changesIn(operation, 'notes'))
    if ((await draft.notes(key)) === to) await draft.setNotes(key, from);
}
