import type { ObjectId, RefName } from '../../git/names.js';
import { isOnBranch, updateRefs } from '../../git/refs.js';
import type { Repository } from '../../git/repository.js';
import { MODE, writeTree } from '../../git/trees.js';
import { changesIn, type Transition } from '../../plan/state.js';

export const PINS = 'refs/mulligan/';
/** Tips that a hosted clone saw the remote lose. */
export const SEEN_PINS = `${PINS}seen/`;

/** Every commit, tag and blob that either side of a change needs. */
export function objectsNeeded(transition: Transition): { tips: Set<ObjectId>; blobs: Set<ObjectId> } {
  const sides = <T>(changes: readonly { from: T; to: T }[]): T[] => changes.flatMap(({ from, to }) => [from, to]);
  const tips = [
    ...sides([...changesIn(transition, 'refs'), ...changesIn(transition, 'remoteRefs')]),
    ...sides(changesIn(transition, 'head')).map((head) => (isOnBranch(head) ? null : head)),
    ...changesIn(transition, 'stashes').flatMap(({ from, to }) =>
      [...from, ...to]
        .map(({ id }) => id)
        .filter((id) => !(from.some((entry) => entry.id === id) && to.some((entry) => entry.id === id))),
    ),
  ];
  const blobs = [
    ...sides([...changesIn(transition, 'files'), ...changesIn(transition, 'gitFiles')]).map((file) => file?.blob),
    // Git does not store the empty blob of an intent-to-add entry, and a partial clone lacks those outside its sparse checkout.
    ...sides(changesIn(transition, 'index'))
      .flat()
      .filter((entry) => entry.mode !== MODE.submodule && !entry.intentToAdd && !entry.skipWorktree)
      .map(({ id }) => id),
  ];
  const present = (ids: (ObjectId | null | undefined)[]): Set<ObjectId> =>
    new Set(ids.filter((id) => id !== null && id !== undefined));
  return { tips: present(tips), blobs: present(blobs) };
}

/** Keeps both sides of an operation from garbage collection, under `refs/mulligan/<number>/`. */
export async function pinOperation(repository: Repository, number: number, transition: Transition): Promise<void> {
  const { tips, blobs } = objectsNeeded(transition);
  if (blobs.size > 0) {
    // A tree, not a commit, so that `git log --all` shows nothing of it.
    tips.add(writeTree(repository.objects, new Map([...blobs].map((id) => [id, { mode: MODE.file, id }]))));
  }
  // Naming a pin by its id means that a new journal, which counts from 1 again, overwrites none.
  await updateRefs(
    repository,
    [...tips].map((id) => ({ name: `${PINS}${number}/${id}` as RefName, to: id })),
    'mulligan: pin',
  );
}
