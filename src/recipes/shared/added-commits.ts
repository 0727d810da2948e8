import { type Commit, messageBytes, readCommits, treeOf } from '../../git/commits.js';
import { listCommits, mergeBase } from '../../git/history.js';
import { abbreviated, type ObjectId } from '../../git/names.js';
import type { Context } from '../../resolvers/context.js';
import { requireWithinLimit } from '../../resolvers/selection.js';
import { byRevision } from '../../specs/kinds.js';
import type { RequestStep } from '../../specs/specs.js';
import { git } from '../../text/shell.js';
import type { Draft } from '../../workspace/view/draft.js';
import { sideFlags } from '../conflict/settle.js';
import { commandsRunElsewhere } from './commands.js';
import { type ReplayStep, revertMessage } from './step.js';

/** A commit to revert, with the parent to revert it against. */
export interface CommitToRevert {
  commit: Commit;
  /** Which parent leads on to the old tip, counted from 1 as in `git revert -m`. */
  mainline: number;
}

/**
 * The commits on the way from `tip` back to `old`, newest first. Reverting each against its mainline cancels exactly
 * what was added. First parents will not do: in the merge that a pull makes, the remote's old tip is the second.
 */
export async function addedSince(
  { repository }: Context,
  old: ObjectId | null,
  tip: ObjectId,
): Promise<CommitToRevert[]> {
  const commits = await readCommits(
    repository,
    await listCommits(repository, { from: [tip], not: [old], oldestFirst: true }),
  );
  const hasMerges = commits.some(({ parents }) => parents.length > 1);
  const leadsThere = new Set(old && hasMerges ? [await mergeBase(repository, old, tip)] : []);
  for (const { id, parents } of commits) if (parents.some((parent) => leadsThere.has(parent))) leadsThere.add(id);
  const byCommit = new Map<ObjectId | undefined, Commit>(commits.map((commit) => [commit.id, commit]));
  const added: CommitToRevert[] = [];
  for (let commit = byCommit.get(tip); commit; ) {
    const index = Math.max(
      commit.parents.findIndex((parent) => leadsThere.has(parent)),
      0,
    );
    added.push({ commit, mainline: index + 1 });
    commit = byCommit.get(commit.parents[index]);
  }
  return added;
}

export const againstFirstParents = (commits: readonly Commit[]): CommitToRevert[] =>
  commits.map((commit) => ({ commit, mainline: 1 }));

export const followsFirstParents = (added: readonly CommitToRevert[]): boolean =>
  added.every(({ mainline }) => mainline === 1);

export const parentOf = ({ commit, mainline }: CommitToRevert): ObjectId | undefined => commit.parents[mainline - 1];

/** The request to revert them. A list of commits cannot say which parent to keep, but a range can. */
export function revertRequest(branch: string, added: readonly CommitToRevert[]): RequestStep {
  const [newest, oldest] = [added[0], added.at(-1)];
  const base = oldest && parentOf(oldest);
  if (followsFirstParents(added) || !newest || !base)
    return { name: 'revert', args: { branch, commits: { named: added.map(({ commit }) => byRevision(commit.id)) } } };
  return {
    name: 'revert',
    args: { branch, commits: { range: { from: byRevision(base), to: byRevision(newest.commit.id) } } },
  };
}

export function revertSteps(
  { repository }: Context,
  added: readonly CommitToRevert[],
  ownMessage?: string,
): Promise<ReplayStep[]> {
  requireWithinLimit(added.length);
  const dictated = ownMessage === undefined ? undefined : messageBytes(ownMessage);
  return Promise.all(
    added.map(async (each): Promise<ReplayStep> => {
      const step = { commit: each.commit, action: 'revert' as const, message: dictated };
      if (each.mainline === 1) return step;
      const message = dictated ?? (await revertMessage(each.commit, each.mainline));
      return { ...step, base: await treeOf(repository, parentOf(each)), message };
    }),
  );
}

/** Whether the user's git would word a revert's message differently from ours. */
export const usesRevertReference = (draft: Draft): boolean =>
  !commandsRunElsewhere(draft) && draft.config.flag('revert.reference');

/** `-m` holds for a whole command, so a change of mainline starts a new one. */
export function revertCommands(context: Context, added: readonly CommitToRevert[], message?: string): string[] {
  const runs: CommitToRevert[][] = [];
  for (const each of added) {
    const run = runs.at(-1);
    if (run?.[0]?.mainline === each.mainline && message === undefined) run.push(each);
    else runs.push([each]);
  }
  return runs.flatMap((run) => {
    const merge = run.find(({ commit }) => commit.parents.length > 1);
    const words = [
      ...(merge ? ['-m', String(merge.mainline)] : []),
      ...sideFlags(context),
      ...run.map(({ commit }) => abbreviated(commit.id)),
    ];
    return message === undefined
      ? [git('revert', '--no-edit', ...(usesRevertReference(context.draft) ? ['--no-reference'] : []), ...words)]
      : [git('revert', '--no-commit', ...words), git('commit', '-m', message)];
  });
}
