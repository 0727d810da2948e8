import { changesBetween } from '../../git/commits.js';
import type { ObjectId, RepoPath } from '../../git/names.js';
import type { Head } from '../../git/refs.js';
import type { TreeChange } from '../../git/trees.js';
import type { Branch } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { RefusalWithOffers } from '../../resolvers/questions.js';
import { joined } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { git } from '../../text/shell.js';
import { carryFiles } from '../../workspace/view/carry-files.js';
import type { WorkingCopy } from '../../workspace/view/working-copy.js';
import { afterSwitch } from './hook-calls.js';

/** Moves a branch or a detached HEAD, and leaves the index and the files as they are, like `reset --soft`. */
export function pointBranch({ draft }: Context, branch: Branch, to: ObjectId | null): void {
  if (branch.ref) draft.setRef(branch.ref, to);
  else if (to) draft.head = to;
  else throw new Refusal('A detached HEAD has to stand on some commit.', 'Switch to a branch, then ask again.');
}

/** Moves a branch and, where it is checked out, its files, keeping uncommitted work. */
export async function moveBranch(context: Context, branch: Branch, to: ObjectId | null): Promise<void> {
  if (branch.checkedOut)
    await followChanges(context, await changesBetween(context.repository, context.draft.headCommit, to));
  pointBranch(context, branch, to);
}

/** Checks out a branch or a commit, keeping uncommitted work. */
export async function switchHead(context: Context, head: Head): Promise<void> {
  const from = context.draft.headCommit;
  await moveHead(context, head);
  afterSwitch(context, from);
}

/** As `switchHead` without the post-checkout hook, for a move that is part of another operation. */
export async function moveHead(context: Context, head: Head): Promise<void> {
  const { draft, repository } = context;
  const from = draft.headCommit;
  draft.head = head;
  await followChanges(context, await changesBetween(repository, from, draft.headCommit));
}

export async function followChanges(context: Context, changes: readonly TreeChange[]): Promise<void> {
  const copy = context.draft.workingCopy;
  const clashes = copy ? await carryFiles(context.repository, copy, changes) : [];
  if (!copy || clashes.length === 0) return;
  await requireVisible(copy, clashes);
  throw uncommittedInTheWay(clashes);
}

/** An edit that git is told to overlook shows in no status, and can be neither stashed nor committed. */
async function requireVisible(copy: WorkingCopy, paths: readonly RepoPath[]): Promise<void> {
  for (const [path, [entry]] of await copy.index.read(paths)) {
    const flag = entry?.skipWorktree ? 'skip-worktree' : entry?.assumeUnchanged && 'assume-unchanged';
    if (flag)
      throw new Refusal(
        `That would overwrite your changes in ${path}, which git overlooks because it is marked ${flag}. I changed nothing.`,
        `Run \`${git('update-index', `--no-${flag}`, '--', path)}\`, then ask again.`,
      );
  }
}

export function uncommittedInTheWay(files: RepoPath[]): RefusalWithOffers {
  const args = { files: { paths: files } };
  return new RefusalWithOffers(
    `That would overwrite your uncommitted changes in ${joined(files)}, so I changed nothing.`,
    'Commit or stash them first.',
    [
      { label: 'Stash those changes first, then do it', first: [{ name: 'stash', args }] },
      { label: 'Discard those changes first, then do it', first: [{ name: 'discard_changes', args }] },
    ],
  );
}
