import { changesBetween } from '../../git/commits.js';
import { isAncestor } from '../../git/history.js';
import {
  abbreviated,
  branchRef,
  isTag,
  REMOTES,
  type RefName,
  type RepoPath,
  shortName,
  tagRef,
} from '../../git/names.js';
import { isOnBranch } from '../../git/refs.js';
import type { Status } from '../../git/status.js';
import { HOSTED_REMOTE } from '../../plan/plan.js';
import type { Branch } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { git } from '../../text/shell.js';
import type { Draft } from '../../workspace/view/draft.js';
import { movedSubmodules, statusOf } from '../../workspace/view/draft-status.js';
import type { WorkingCopy } from '../../workspace/view/working-copy.js';
import { isPlaceTaken } from './place-taken.js';
import { NO_EVERYDAY_WAY } from './runnable/limits.js';

/**
 * The commands shown for a hosted plan are run in someone's own clone. There the branches are origin/x, HEAD is
 * detached, and neither the settings nor the objects of our clone can be counted on.
 */
export const commandsRunElsewhere = (draft: Draft): boolean => draft.hosted;

/** How a command names a branch that is not checked out. */
export const nameInCommand = (draft: Draft, name: string): string =>
  commandsRunElsewhere(draft) ? `${HOSTED_REMOTE}/${name}` : name;

/** The short name of a ref, or heads/NAME and the like where git would take the short name for something else. */
export function revisionOf(draft: Draft, { ref, name }: Pick<Branch, 'ref' | 'name'>): string {
  if (!ref || commandsRunElsewhere(draft)) return name;
  const namesakes: RefName[] = [
    `refs/${name}`,
    ...(isTag(ref) ? [] : [tagRef(name), branchRef(name), `${REMOTES}${name}` as const]),
  ];
  const isAmbiguous =
    /^(@|stash|[A-Z_]*HEAD)$/.test(name) || namesakes.some((other) => other !== ref && draft.refs.has(other));
  return isAmbiguous ? ref.slice('refs/'.length) : name;
}

/**
 * Commands that act on HEAD, made to act on the given branch, with uncommitted work stashed where git would refuse it.
 * Call it after the draft has been written.
 */
export async function commandsOn(context: Context, branch: Branch, commands: readonly string[]): Promise<string[]> {
  const { draft } = context;
  if (!draft.workingCopy) {
    const now = branch.ref && draft.refs.get(branch.ref);
    const rewinds = branch.tip && now && !(await isAncestor(context.repository, branch.tip, now));
    const lease = branch.tip && rewinds ? [`--force-with-lease=${branch.name}:${abbreviated(branch.tip)}`] : [];
    return [
      git('fetch', HOSTED_REMOTE),
      git('switch', '--detach', nameInCommand(draft, branch.name)),
      ...commands,
      git('push', ...lease, HOSTED_REMOTE, `HEAD:${branch.ref}`),
    ];
  }
  // Git cannot switch back to a branch that has no commits yet.
  if (!draft.headCommit) return [NO_EVERYDAY_WAY];
  const back = isOnBranch(draft.head)
    ? git('switch', shortName(draft.head))
    : git('switch', '--detach', abbreviated(draft.head));
  return withStash(context, branch.checkedOut ? commands : [git('switch', branch.name), ...commands, back]);
}

/** Wraps commands in a stash and a pop if there are edits. `committed` are paths whose staged changes an earlier command has put into a commit. */
export async function withStash(
  { draft, repository }: Context,
  commands: readonly string[],
  committed: readonly RepoPath[] = [],
): Promise<string[]> {
  const copy = draft.workingCopy;
  if (!copy) return [...commands];
  const status = await statusOf(draft, copy, { untracked: false });
  // Git does not stash a moved submodule. With no other edit, the pop would take an older stash of the user's.
  const edited = status.staged.size + status.unstaged.size - (await movedSubmodules(copy, status)).length;
  if (edited === 0) return [...commands];
  // The staged part comes back as a patch, which may not fit a file that the commands change.
  const staged = new Set([...status.staged.keys(), ...(await copy.trackedStatus()).staged.keys()]);
  for (const path of committed) staged.delete(path);
  const changed = staged.size > 0 ? await changesBetween(repository, draft.originalHeadCommit, draft.headCommit) : [];
  if (changed.some(({ path }) => staged.has(path)) || !survivesStash(copy, status)) return [NO_EVERYDAY_WAY];
  return [git('stash'), ...commands, git('stash', 'pop', '--index')];
}

/** Whether `git stash`, and then a pop, give back just this work. */
function survivesStash(copy: WorkingCopy, { staged, unstaged, conflicted }: Status): boolean {
  if (conflicted.size > 0 || [...unstaged.values()].includes('added')) return false;
  const deleted = [...staged, ...unstaged].flatMap(([path, kind]) => (kind === 'deleted' ? path : []));
  // A stash overwrites what stands in a deleted file's place, and brings back a new file that was deleted again.
  return !deleted.some(
    (path) => staged.get(path) === 'added' || (!copy.files.written.has(path) && isPlaceTaken(copy, path)),
  );
}

/** Commands for `moveBranch` to a commit that exists already, which `revision` names. Call it after the draft has been written. */
export async function moveCommands(context: Context, branch: Branch, revision: string): Promise<string[]> {
  const copy = context.draft.workingCopy;
  if (!branch.checkedOut || !copy) return [git('branch', '--force', branch.name, revision)];
  const reset = git('reset', '--keep', revision);
  // `reset --keep` refuses to merge an edited file, and unstages everything else.
  const anyStaged = await hasStagedChanges(context);
  return copy.carried.size > 0 || anyStaged ? withStash(context, [reset]) : [reset];
}

/** Whether anything was staged when the request came. It looks at no file, so it is quicker than a status. */
export async function hasStagedChanges({ draft, repository }: Context): Promise<boolean> {
  const base = draft.originalHeadCommit ?? repository.objects.emptyTree;
  return (await repository.run(['diff-index', '--cached', '--quiet', base], { accept: [1] })).code === 1;
}
