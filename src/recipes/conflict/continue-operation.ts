import { readSmallBlob } from '../../git/large-blobs.js';
import { neverMergedByLine } from '../../git/merge-attributes.js';
import type { ObjectId, RepoPath } from '../../git/names.js';
import { isRegularFile, sameEntry } from '../../git/trees.js';
import type { Link } from '../../plan/plan.js';
import { changesIn } from '../../plan/state.js';
import { headBranch } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { OperationHistory } from '../../resolvers/operations.js';
import { RefusalWithOffers } from '../../resolvers/questions.js';
import { joined } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { git, pathspecs } from '../../text/shell.js';
import { statusOf } from '../../workspace/view/draft-status.js';
import { operationName, PAUSE_MARKERS } from '../../workspace/view/in-progress.js';
import type { WorkingCopy } from '../../workspace/view/working-copy.js';
import type { Handler } from '../recipe.js';
import { moveBranch, pointBranch } from '../shared/move-branch.js';
import { replay } from '../shared/replay.js';
import { commitResolution } from './commit-resolution.js';
import { excerpts } from './excerpts.js';
import { endPaused, type PausedOperation, readConflicts, readPaused } from './paused.js';
import { rememberResolutions } from './rerere.js';
import { stepsLeft } from './todo-list.js';

export const continueOperation: Handler<'continue_operation'> = async (context, _args, copy) => {
  const { draft } = context;
  const paused = await readPaused(context, copy);
  if (!paused)
    throw new Refusal(
      'No merge, rebase, cherry-pick or revert is in progress, so there is nothing to continue.',
      'Say "status" to see where you stand.',
    );
  const { operation, branch, names, autostash } = paused;
  const steps = await stepsLeft(context, paused);
  const resolved = await stageResolutions(context, copy);
  await rememberResolutions(context, copy, paused.record);
  if (operation === 'rebase') await noteRewrittenSoFar(context, paused);
  pointBranch(context, headBranch(draft), await commitResolution(context, copy, paused));

  if (operation !== 'merge' && operation !== 'am') {
    const onto = await paused.record.read('rebase-merge/onto');
    const keep = {
      ...(onto && { 'rebase-merge/onto': onto }),
      ...(autostash && { 'rebase-merge/autostash': autostash }),
    };
    const { tip } = await replay(context, { steps, onto: draft.headCommit, names, pause: { operation, branch, keep } });
    await moveBranch(context, headBranch(draft), tip);
  }
  if (operation === 'rebase' && branch.ref) {
    if (draft.tip(branch.ref) !== branch.tip)
      throw new Refusal(
        `${branch.name} has been moved since the rebase began.`,
        'Abort the rebase, then ask for it again.',
      );
    draft.setRef(branch.ref, draft.headCommit);
    draft.head = branch.ref;
  }
  if (operation === 'rebase') draft.hooks.call('post-rewrite', 'rebase');
  await endPaused(context, copy, paused);
  const name = operationName(operation);
  const commands = [...(resolved.length > 0 ? [git('add', ...pathspecs(resolved))] : []), git(name, '--continue')];
  return {
    summary: `finish the ${name} on ${branch.name}`,
    commands: autostash || context.report.sidesTaken.size > 0 ? undefined : commands,
    links: linksToEarlierSteps(context, branch.tip),
  };
};

async function noteRewrittenSoFar({ draft }: Context, { record }: PausedOperation): Promise<void> {
  for (const row of (await record.read('rebase-merge/rewritten-list'))?.split('\n') ?? []) {
    const [old, now] = row.split(' ') as ObjectId[];
    if (old && now) draft.hooks.noteRewritten(old, now);
  }
}

/** Stages conflicted files that the user has plainly resolved, as people forget `git add`. Refuses if any other is left. */
async function stageResolutions(context: Context, copy: WorkingCopy): Promise<RepoPath[]> {
  const paths = [...(await statusOf(context.draft, copy)).conflicted];
  const marked = new Set((await excerpts(context, copy, paths)).map(({ path }) => path));
  const working = await copy.working(paths, { store: true });
  const unmergeable = await neverMergedByLine(context.repository, paths);
  const open: RepoPath[] = [];
  for (const { path, ours, theirs } of await readConflicts(copy, paths)) {
    // A deleted or binary file never had markers, so only a change to it shows that anyone has looked.
    const hadMarkers =
      ours &&
      theirs &&
      isRegularFile(ours) &&
      isRegularFile(theirs) &&
      (await readSmallBlob(context.repository, ours.id))?.includes(0) === false &&
      !unmergeable.has(path);
    if (marked.has(path) || (!hadMarkers && sameEntry(working.get(path), ours ?? theirs))) open.push(path);
  }
  if (open.length > 0) {
    throw new RefusalWithOffers(
      `Still in conflict: ${joined(open)}`,
      'Edit until no conflict markers are left, or take one side.',
      [
        {
          label: 'Choose a side, then continue',
          first: [{ name: 'resolve_conflict', args: { files: { paths: open } } }],
        },
        { label: 'Abort instead', instead: [{ name: 'abort_operation', args: {} }] },
      ],
    );
  }
  await copy.stage(working);
  if (paths.length > 0) context.report.note(`I take ${joined(paths)} as resolved, since no conflict markers are left.`);
  return paths;
}

/** The journal's operations since Mulligan paused this one at `start`, so that one undo takes back all of them. */
function linksToEarlierSteps(context: Context, start: ObjectId | null): Link[] {
  const history = new OperationHistory(context);
  const links: Link[] = [];
  for (const operation of history.undoable) {
    const plan = history.planOf(operation);
    const record = changesIn(plan, 'gitFiles');
    const { intent } = history.original(operation);
    if (record.length > 0 && record.every(({ to }) => !to)) break;
    if (record.length > 0 || intent === 'resolve_conflict' || intent === 'stage')
      links.push({ kind: 'continue', operation: operation.number });
    // Git leaves some of its files behind when it is done, so only those that mark a pause can tell.
    const markers = record.filter(({ key }) => PAUSE_MARKERS.includes(key));
    const began =
      markers.length > 0 &&
      markers.every(({ from }) => !from) &&
      !record.some(({ key, from }) => from && key.includes('/'));
    if (began) return [...plan.before.refs.values(), ...plan.before.head.values()].includes(start) ? links : [];
  }
  return [];
}
