import { type Commit, messageBytes, readCommit, type Signature, treeOf, writeCommit } from '../../git/commits.js';
import type { ObjectId } from '../../git/names.js';
import type { Head } from '../../git/refs.js';
import { diffTrees, entriesAt } from '../../git/trees.js';
import { type Branch, headBranch } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { joined } from '../../text/phrases.js';
import { statusOf } from '../../workspace/view/draft-status.js';
import { operationName } from '../../workspace/view/in-progress.js';
import type { Entries, WorkingCopy } from '../../workspace/view/working-copy.js';
import type { Outcome } from '../recipe.js';
import { beforeRebase, type RebaseStart } from '../shared/hook-calls.js';
import { signatureFor } from '../shared/identity.js';
import { followChanges, moveBranch, moveHead, uncommittedInTheWay } from '../shared/move-branch.js';
import { type ReplayStep, revertMessage } from '../shared/step.js';
import { GitFiles } from './git-files.js';
import { applyRecorded, stagesOf } from './rerere.js';
import { type MergeAttempt, markedFile } from './settle.js';

export interface Pausable {
  /** The operation that git's files will record. Any edit of history counts as a rebase. */
  operation: 'rebase' | 'cherry_pick' | 'revert';
  /** The branch as it was when the operation began. */
  branch: Branch;
  /** Files of git's earlier record to keep, where an operation is paused for a second time. */
  keep?: Record<string, string>;
  /** For the hooks of a rebase. By default it starts at the commit where it pauses. */
  start?: RebaseStart;
}

/** Leaves things as `git merge` does at a conflict. */
export async function pauseMerge(
  context: Context,
  branch: Branch,
  { clash, theirs, message }: { clash: MergeAttempt; theirs: ObjectId; message: Buffer },
): Promise<Outcome> {
  return pause(context, 'merge', branch.ref ?? (branch.tip as ObjectId), clash, {
    MERGE_HEAD: theirs,
    MERGE_MSG: message,
    MERGE_MODE: '',
  });
}

/** Leaves things as git does where the first of `steps` conflicts on top of `at`, so plain git can go on from there too. */
export async function pauseReplay(
  context: Context,
  { operation, branch, keep, start }: Pausable,
  { clash, at, steps }: { clash: MergeAttempt; at: ObjectId; steps: readonly ReplayStep[] },
): Promise<Outcome> {
  const todo: string[] = [];
  const picks: Commit[] = [];
  for (const step of steps.filter(({ action }) => action !== 'drop')) {
    const commit = await asPlainCommit(context, step, operation);
    const verb =
      operation === 'revert' ? 'revert' : step.action === 'squash' ? `fixup${step.message ? ' -C' : ''}` : 'pick';
    todo.push(`${verb} ${commit.id} ${commit.subject}`);
    picks.push(commit);
  }
  const current = picks[0] as Commit;
  if (operation === 'rebase') {
    if (!keep) beforeRebase(context, start ?? { branch, onto: at });
    return pause(context, operation, at, clash, {
      REBASE_HEAD: current.id,
      MERGE_MSG: current.message,
      'rebase-merge/head-name': branch.ref ?? 'detached HEAD',
      'rebase-merge/orig-head': branch.tip as ObjectId,
      'rebase-merge/onto': at,
      'rebase-merge/interactive': '',
      'rebase-merge/done': todo[0] ?? '',
      'rebase-merge/git-rebase-todo': todo.slice(1).join('\n'),
      'rebase-merge/msgnum': '1',
      'rebase-merge/end': String(todo.length),
      'rebase-merge/stopped-sha': current.id,
      'rebase-merge/drop_redundant_commits': '',
      'rebase-merge/rewritten-list': context.draft.hooks.rewritten.map((pair) => pair.join(' ')).join('\n'),
      ...(await commitInProgress(context, steps[0] as ReplayStep, current, at)),
      ...keep,
    });
  }
  const isSequence = todo.length > 1 || at !== branch.tip;
  const sequence = {
    'sequencer/head': branch.tip as ObjectId,
    'sequencer/todo': todo.join('\n'),
    'sequencer/abort-safety': at,
  };
  const mainline = picks.some(({ parents }) => parents.length > 1) && { 'sequencer/opts': '[options]\n\tmainline = 1' };
  const marker: Record<string, string | Buffer> =
    operation === 'revert'
      ? { REVERT_HEAD: current.id, MERGE_MSG: steps[0]?.message ?? (await revertMessage(current)) }
      : { CHERRY_PICK_HEAD: current.id, MERGE_MSG: current.message };
  return pause(
    context,
    operation,
    branch.ref ?? at,
    clash,
    { ...marker, ...(isSequence && { ...sequence, ...mainline }) },
    at,
  );
}

/** Git's to-do list holds only commits, so a step that edits a commit is written as a commit with the edit made. */
async function asPlainCommit(context: Context, step: ReplayStep, operation: Pausable['operation']): Promise<Commit> {
  const { repository } = context;
  const { commit, tree, base, message, author } = step;
  const isMergeInRebase = operation === 'rebase' && commit.parents.length > 1;
  if (operation === 'revert' || !(tree || base || message || author || isMergeInRebase)) return commit;
  const committer = await signatureFor(context, 'committer');
  const parent = writeCommit(repository, {
    tree: base ?? (await treeOf(repository, commit.parents[0])),
    parents: [],
    author: committer,
    committer,
    message: messageBytes('Base'),
  });
  const fields = {
    ...commit,
    tree: tree ?? commit.tree,
    parents: [parent],
    author: author ?? commit.author,
    ...(message && { message, encoding: undefined }),
  };
  return readCommit(repository, writeCommit(repository, fields));
}

/** What git needs to make the commit once the conflict is resolved. A squash amends the commit that it lands on. */
async function commitInProgress(
  { repository }: Context,
  step: ReplayStep,
  current: Commit,
  at: ObjectId,
): Promise<Record<string, string | Buffer>> {
  const target = step.action === 'squash' ? await readCommit(repository, at) : undefined;
  return {
    'rebase-merge/message': step.message ?? (target ?? current).message,
    'rebase-merge/author-script': authorScript((target ?? current).author),
    ...(target && { 'rebase-merge/amend': at }),
  };
}

function authorScript({ name, email, time, zone }: Signature): string {
  const values = { NAME: name, EMAIL: email, DATE: `@${time} ${zone}` };
  return Object.entries(values)
    .map(([key, value]) => `GIT_AUTHOR_${key}='${value.replaceAll("'", "'\\''")}'`)
    .join('\n');
}

async function pause(
  context: Context,
  operation: string,
  head: Head,
  clash: MergeAttempt,
  record: Record<string, string | Buffer>,
  tip?: ObjectId,
): Promise<Outcome> {
  const { draft, repository } = context;
  const copy = draft.workingCopy as WorkingCopy;
  const { staged, unstaged } = await statusOf(draft, copy);
  // Git would commit or abort these along with the resolution.
  if (staged.size + unstaged.size > 0) throw uncommittedInTheWay([...new Set([...staged.keys(), ...unstaged.keys()])]);

  await moveHead(context, head);
  if (tip) await moveBranch(context, headBranch(draft), tip);
  await followChanges(
    context,
    await diffTrees(repository.objects, await treeOf(repository, draft.headCommit), clash.result.tree),
  );
  await new GitFiles(context, copy).replace(record);
  await writeConflicts(context, copy, clash);

  const files = joined(clash.result.conflicts.map(({ path }) => path));
  const name = operationName(operation);
  context.report.note(
    `Edit ${files} until no conflict markers are left, then say "continue". Or say "abort" to get back to where you began.`,
  );
  return {
    summary: `take the ${name} as far as the conflict in ${files}, and stop there for you to resolve it`,
    afterwards: [
      { label: `Continue the ${name}`, instead: [{ name: 'continue_operation', args: {} }] },
      { label: `Abort the ${name}`, instead: [{ name: 'abort_operation', args: {} }] },
    ],
  };
}

/** Marks the conflicts in the files and the index. */
export async function writeConflicts(context: Context, copy: WorkingCopy, clash: MergeAttempt): Promise<void> {
  const { repository } = context;
  const { conflicts, tree } = clash.result;
  const files: Entries = await entriesAt(
    repository.objects,
    tree,
    conflicts.map(({ path }) => path),
  );
  for (const [path, entry] of files) {
    const marked = await markedFile(repository, clash, path);
    if (entry && marked) files.set(path, { ...entry, id: repository.objects.write('blob', marked) });
  }
  await copy.checkOut(files);
  await copy.setIndex(stagesOf(conflicts));
  if (clash.recorded) await applyRecorded(context, copy, clash.recorded);
}
