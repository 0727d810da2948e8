import type { Commit } from '../../git/commits.js';
import { abbreviated, type ObjectId } from '../../git/names.js';
import type { Context } from '../../resolvers/context.js';
import { git } from '../../text/shell.js';
import { sideFlags } from '../conflict/settle.js';
import { commandsOn } from '../shared/commands.js';
import { isMerge, type Rewrite } from './rewrite.js';
import { changesOf } from './targets.js';

/** One `-m` for each paragraph. Git puts one blank line between them, so a wider gap stays inside one. */
export const messageFlags = (message: string): string[] =>
  message
    .trim()
    .split(/(?<!\n)\n\n(?!\n)/)
    .flatMap((paragraph) => ['-m', paragraph]);

/** `git commit --amend` refuses an empty commit without this flag. */
export async function emptyFlag(context: Context, commit: Commit): Promise<string[]> {
  return (await changesOf(context, commit)).length === 0 ? ['--allow-empty'] : [];
}

export const detachAt = (id: ObjectId): string => git('switch', '--detach', abbreviated(id));

export function cherryPicks(context: Context, commits: readonly Commit[], flag = '--allow-empty'): string[] {
  const ids = commits.map(({ id }) => abbreviated(id));
  return ids.length > 0 ? [git('cherry-pick', flag, ...sideFlags(context), ...ids)] : [];
}

/** Leaves HEAD detached at a copy of `commit` that has no parent. Amending the old root is the way to get one. */
export function asRoot(context: Context, root: Commit, commit: Commit): string[] {
  return [
    detachAt(root.id),
    git('rm', '-rq', '--ignore-unmatch', ':/'),
    ...cherryPicks(context, [commit], '--no-commit'),
    git('commit', '--amend', '--allow-empty', '-C', abbreviated(commit.id)),
  ];
}

export function rebase(context: Context, { carried }: Rewrite, ...rest: string[]): string {
  return git('rebase', ...(carried.some(isMerge) ? ['--rebase-merges'] : []), ...sideFlags(context), ...rest);
}

/**
 * Copies what came after `old` onto HEAD, and ends on the branch again. Without a checkout, `commandsOn` works on a
 * detached HEAD.
 */
export function rebaseRest(context: Context, rewrite: Rewrite, old: ObjectId): string {
  const { branch } = rewrite;
  const name = branch.ref && context.draft.workingCopy ? branch.name : abbreviated(branch.tip);
  return rebase(context, rewrite, '--onto', 'HEAD', abbreviated(old), name);
}

/** Visits each commit, given newest first, to run commands that replace it while it is HEAD. */
export function atEachCommit(
  context: Context,
  rewrite: Rewrite,
  visits: readonly { commit: Commit; commands: readonly string[] }[],
): string[] {
  const [newest] = visits;
  if (!newest || (visits.length === 1 && newest.commit.id === rewrite.branch.tip)) return [...(newest?.commands ?? [])];
  const lines = visits.toReversed().flatMap(({ commit, commands }, i, all) => {
    const previous = all[i - 1]?.commit.id;
    const arrive = previous
      ? rebase(context, rewrite, '--onto', 'HEAD', abbreviated(previous), abbreviated(commit.id))
      : detachAt(commit.id);
    return [arrive, ...commands];
  });
  return [...lines, rebaseRest(context, rewrite, newest.commit.id)];
}

/**
 * False where `git rebase` would end differently: it redoes merges without their resolutions, and stops at a commit
 * that has become empty.
 */
export function matchesGitRebase({ report }: Context, { carried, emptied }: Rewrite): boolean {
  return !carried.some(isMerge) && emptied.length === 0 && !report.sidesTaken.has('unscripted');
}

/**
 * Whether the planner can fall back on commands that name the new commits by id. Nobody else has a hosted clone's new
 * commits.
 */
export const hasExactCommands = ({ draft }: Context): boolean => !draft.hosted;

/**
 * Makes commands for HEAD act on the rewritten branch. Undefined where they might end differently and exact ones can
 * be shown.
 */
export async function commandsForBranch(
  context: Context,
  rewrite: Rewrite,
  commands: readonly string[] | undefined,
): Promise<string[] | undefined> {
  const isUsable = commands && (!hasExactCommands(context) || matchesGitRebase(context, rewrite));
  return isUsable ? commandsOn(context, rewrite.branch, commands) : undefined;
}
