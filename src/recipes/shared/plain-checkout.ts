import type { RepoPath } from '../../git/names.js';
import { MODE, sameEntry, type TreeChange } from '../../git/trees.js';
import type { Transition } from '../../plan/state.js';
import { type Files, stagedEntry, type WorkingCopy } from '../../workspace/view/working-copy.js';

/** The changed paths that have no uncommitted work before or after a transition, so that a plain checkout accounts for them. */
export async function plainCheckoutPaths(
  copy: WorkingCopy,
  transition: Transition,
  changes: readonly TreeChange[],
): Promise<Set<RepoPath>> {
  const plain = new Set(changes.map(({ path }) => path));
  for (const [state, side] of [
    [transition.before, 'from'],
    [transition.after, 'to'],
  ] as const) {
    const files: Files = new Map([...state.files].filter(([path]) => plain.has(path)));
    const onDisk = await copy.asEntries(files);
    for (const { path, [side]: committed } of changes) {
      const entries = state.index.get(path);
      // A submodule, or a path outside a sparse checkout, has no file to follow.
      const fileFollows = onDisk.has(path)
        ? sameEntry(files.get(path) ? onDisk.get(path) : null, committed)
        : !committed || committed.mode === MODE.submodule || entries?.[0]?.skipWorktree;
      if (!entries || entries.length > 1 || !sameEntry(stagedEntry(entries), committed) || !fileFollows)
        plain.delete(path);
    }
  }
  return plain;
}
