import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { readIfThere } from '../../../git/small-files.js';
import type { Plan } from '../../../plan/plan.js';
import type { Context } from '../../../resolvers/context.js';
import { listPins, type PinSet, pinnedPlan } from '../../../workspace/pinned.js';

/** An operation that "undo" does not reach from here, because its journal is gone or it was done in another worktree. */
export interface PinnedOperation extends PinSet {
  /** Missing for pins of release 0.1.0, which hold no description, once their journal is gone. */
  plan: Plan | undefined;
  /** Only while that worktree still exists. */
  isInOtherWorktree: boolean;
}

/** Newest first. */
export async function pinnedOperations(context: Context): Promise<PinnedOperation[]> {
  const { journal, worktree } = context;
  const doneIn = (place: string): number[] => journal.operations.withStatus('done', place).map(({ number }) => number);
  const others = otherWorktrees(context);
  const unfinished = [worktree, ...others].flatMap((place) =>
    (['failed', 'applying'] as const).flatMap((how) => journal.operations.withStatus(how, place)),
  );
  const [here, elsewhere] = [new Set(doneIn(worktree)), new Set(others.flatMap(doneIn))];
  const sets = (await listPins(context)).filter(
    ({ number, at, isInJournal }) =>
      !(isInJournal && here.has(number)) &&
      !unfinished.some((row) => row.number === number && (isInJournal || row.at <= (at ?? 0))),
  );
  const found = sets.map(async (set) => ({
    ...set,
    plan: await pinnedPlan(context, set),
    isInOtherWorktree: set.isInJournal && elsewhere.has(set.number),
  }));
  return (await Promise.all(found)).sort((a, b) => (b.at ?? 0) - (a.at ?? 0) || b.number - a.number);
}

/** The other worktrees that exist, named as in the journal: by the path of their git folder within the common one. */
function otherWorktrees({ repository, worktree }: Context): string[] {
  const { commonDir } = repository.location;
  const linked = path.join(commonDir, 'worktrees');
  const existing = (existsSync(linked) ? readdirSync(linked) : []).filter((name) => {
    const link = readIfThere(path.join(linked, name, 'gitdir'))?.trim();
    return link && existsSync(path.resolve(linked, name, link));
  });
  return ['', ...existing.map((name) => path.join('worktrees', name))].filter((place) => place !== worktree);
}
