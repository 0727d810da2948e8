import { readCommit, treeOf } from '../../git/commits.js';
import type { ObjectId, RepoPath } from '../../git/names.js';
import { editTree, isRegularFile, sameEntry } from '../../git/trees.js';
import type { Link } from '../../plan/plan.js';
import { changesIn } from '../../plan/state.js';
import { headLine } from '../../request/branches.js';
import type { Context } from '../../request/context.js';
import { OperationHistory } from '../../request/operations.js';
import { Impasse } from '../../request/questions.js';
import { joined } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { git, pathspecs } from '../../text/shell.js';
import { statusOf } from '../../workspace/view/draft-status.js';
import { operationName } from '../../workspace/view/in-progress.js';
import type { WorkingCopy } from '../../workspace/view/working-copy.js';
import type { Recipe } from '../recipe.js';
import { signatureFor } from '../shared/identity.js';
import { moveLine, pointLine } from '../shared/move-line.js';
import { replay } from '../shared/replay.js';
import { endPaused, type PausedOperation, readConflicts, readPaused } from './paused.js';
import { excerpts } from './resolve-conflict.js';
import { asMessage, stepsLeft, withoutComments } from './to-do.js';

export const continueOperation: Recipe = {
  duringConflict: true,
  restores: true,
  async planInCheckout(context, copy) {
    const { draft } = context;
    const paused = await readPaused(context, copy);
    if (!paused)
      throw new Refusal(
        'No merge, rebase, cherry-pick or revert is in progress, so there is nothing to continue.',
        'Say "status" to see where you stand.',
      );
    const { operation, line, names, autostash } = paused;
    const steps = await stepsLeft(context, paused);
    const resolved = await stageResolutions(context, copy);
    pointLine(context, headLine(draft), await commitResolution(context, copy, paused));

    if (operation !== 'merge') {
      const onto = await paused.record.read('rebase-merge/onto');
      const keep = {
        ...(onto && { 'rebase-merge/onto': onto }),
        ...(autostash && { 'rebase-merge/autostash': autostash }),
      };
      const { tip } = await replay(context, { steps, onto: draft.headCommit, names, pause: { operation, line, keep } });
      await moveLine(context, headLine(draft), tip);
    }
    if (operation === 'rebase' && line.ref) {
      if (draft.tip(line.ref) !== line.tip)
        throw new Refusal(
          `${line.name} has been moved since the rebase began.`,
          'Abort the rebase, then ask for it again.',
        );
      draft.setRef(line.ref, draft.headCommit);
      draft.head = line.ref;
    }
    await endPaused(context, copy, paused);
    const name = operationName(operation);
    const commands = [...(resolved.length > 0 ? [git('add', ...pathspecs(resolved))] : []), git(name, '--continue')];
    return {
      summary: `finish the ${name} on ${line.name}`,
      commands: autostash || context.sidesTaken.size > 0 ? undefined : commands,
      links: earlierHalves(context, line.tip),
    };
  },

  atHome: ({ operation }) => [
    git(operationName(operation === 'pull' ? 'merge' : (operation ?? 'rebase')), '--continue'),
  ],
};

/** Stages conflicted files that the user has plainly resolved, as people forget `git add`. Any other stops it. */
async function stageResolutions(context: Context, copy: WorkingCopy): Promise<RepoPath[]> {
  const paths = [...(await statusOf(context.draft, copy)).conflicted];
  const marked = new Set((await excerpts(context, copy, paths)).map(({ path }) => path));
  const working = await copy.working(paths, { store: true });
  const open: RepoPath[] = [];
  for (const { path, ours, theirs } of await readConflicts(copy, paths)) {
    // A deleted or binary file never had markers, so only a change to it shows that anyone has looked.
    const hadMarkers =
      ours &&
      theirs &&
      isRegularFile(ours) &&
      isRegularFile(theirs) &&
      !(await context.repository.objects.read(ours.id)).includes(0);
    if (marked.has(path) || (!hadMarkers && sameEntry(working.get(path), ours ?? theirs))) open.push(path);
  }
  if (open.length > 0) {
    throw new Impasse(
      `Still in conflict: ${joined(open)}`,
      'Edit until no conflict markers are left, or take one side.',
      [
        { label: 'Choose a side, then continue', instead: [{ name: 'resolve_conflict', files: open }, context.intent] },
        { label: 'Abort instead', instead: [{ name: 'abort_operation' }] },
      ],
    );
  }
  await copy.stage(working);
  if (paths.length > 0) context.notes.push(`I take ${joined(paths)} as resolved, since no conflict markers are left.`);
  return paths;
}

/** The commit of what is staged, or HEAD itself where there is nothing to commit. */
async function commitResolution(
  context: Context,
  copy: WorkingCopy,
  { operation, record, incoming }: PausedOperation,
): Promise<ObjectId | null> {
  const { draft, repository } = context;
  const head = draft.headCommit;
  const { staged } = await statusOf(draft, copy);
  if (!head || (staged.size === 0 && operation !== 'merge')) return head;
  const tree = await editTree(repository.objects, await treeOf(repository, head), await copy.staged(staged.keys()));
  const committer = await signatureFor(context, 'committer');
  const amended = (await record.read('rebase-merge/amend')) === head ? await readCommit(repository, head) : undefined;
  const copied =
    operation === 'rebase' || operation === 'cherry_pick'
      ? (amended ?? (incoming[0] && (await readCommit(repository, incoming[0]))))
      : undefined;
  if (copied && !amended) return draft.makeCommit({ ...copied, tree, parents: [head], committer });

  const written = withoutComments(context, (await record.read(amended ? 'rebase-merge/message' : 'MERGE_MSG')) ?? '');
  if (amended)
    return draft.makeCommit({ ...amended, tree, committer, message: written ? asMessage(written) : amended.message });
  if (!written)
    throw new Refusal(
      'Changes are staged, but git is not waiting to commit any.',
      'Commit or unstage them, then say "continue".',
    );
  const fields = {
    tree,
    parents: operation === 'merge' ? [head, ...incoming] : [head],
    author: await signatureFor(context, 'author'),
    committer,
    message: asMessage(written),
  };
  return draft.makeCommit(fields, ['pre-commit', 'commit-msg']);
}

/** My own operations since I began this one from `start`, so that one undo takes back the whole of it. */
function earlierHalves(context: Context, start: ObjectId | null): Link[] {
  const history = new OperationHistory(context);
  const links: Link[] = [];
  for (const operation of history.undoable) {
    const plan = history.planOf(operation);
    const record = changesIn(plan, 'gitFiles');
    const { intent } = history.original(operation);
    if (record.length > 0 && record.every(({ to }) => !to)) break;
    if (record.length > 0 || intent === 'resolve_conflict' || intent === 'stage')
      links.push({ kind: 'continue', operation: operation.number });
    const began = record.length > 0 && record.every(({ from }) => !from);
    if (began) return [...plan.before.refs.values(), ...plan.before.head.values()].includes(start) ? links : [];
  }
  return [];
}
