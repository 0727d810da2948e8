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

/** Git wants to be told that a commit is meant to be empty. */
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

/** Copies what came after `old` onto HEAD, and ends on the line again. */
export function restOfLine(context: Context, rewrite: Rewrite, old: ObjectId): string {
  const { line } = rewrite;
  const name = line.ref && !context.draft.hosted ? line.name : abbreviated(line.tip);
  return rebase(context, rewrite, '--onto', 'HEAD', abbreviated(old), name);
}

/** Visits each commit, given newest first, to run commands that replace it while it is HEAD. */
export function visiting(
  context: Context,
  rewrite: Rewrite,
  visits: readonly { commit: Commit; commands: readonly string[] }[],
): string[] {
  const [newest] = visits;
  if (!newest || (visits.length === 1 && newest.commit.id === rewrite.line.tip)) return [...(newest?.commands ?? [])];
  const lines = visits.toReversed().flatMap(({ commit, commands }, i, all) => {
    const previous = all[i - 1]?.commit.id;
    const arrive = previous
      ? rebase(context, rewrite, '--onto', 'HEAD', abbreviated(previous), abbreviated(commit.id))
      : detachAt(commit.id);
    return [arrive, ...commands];
  });
  return [...lines, restOfLine(context, rewrite, newest.commit.id)];
}

/** Git would make merges afresh, losing how they were resolved, and would stop at a commit that has become empty. */
export function gitWouldAgree({ report }: Context, { carried, emptied }: Rewrite): boolean {
  return !carried.some(isMerge) && emptied.length === 0 && !report.sidesTaken.has('unscripted');
}

/** The commands made to act on the line. In a checkout they give way to exact ones where they might end differently. */
export async function scripted(
  context: Context,
  rewrite: Rewrite,
  commands: readonly string[] | undefined,
): Promise<string[] | undefined> {
  const isUsable = commands && (context.draft.hosted || gitWouldAgree(context, rewrite));
  return isUsable ? commandsOn(context, rewrite.line, commands) : undefined;
}
