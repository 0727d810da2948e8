import type { ObjectId, RefName } from '../../git/names.js';
import { withoutCredentials } from '../../git/process.js';
import { isOnBranch, updateRefs } from '../../git/refs.js';
import type { Repository } from '../../git/repository.js';
import { MODE, type TreeEntry, writeTree } from '../../git/trees.js';
import { changesIn, emptyState, type State, splitRemoteRefKey, type Transition } from '../../plan/state.js';
import { encodePlan } from '../../plan/stored.js';

/** A pin is a ref under this prefix. It keeps an object that an undo may need from being garbage-collected. */
export const PINS = 'refs/mulligan/';
/** Pins for the old tips of refs that a hosted clone saw force-pushed or deleted on the remote. */
export const SEEN_PINS = `${PINS}seen/`;
/** The file that describes an operation, in the pinned tree that also holds its blobs. */
export const DESCRIPTION = 'operation.json';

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

/**
 * Keeps both sides of an operation from garbage collection, as `refs/mulligan/<number>/<time>-<id>`. The time tells them
 * from the pins of an earlier journal, which counted from 1 too. One of them is a tree of the blobs and a description.
 */
export async function pinOperation(
  repository: Repository,
  number: number,
  transition: Transition & { summary?: string },
  gone: Iterable<ObjectId> = [],
): Promise<void> {
  const { objects } = repository;
  const { tips, blobs } = objectsNeeded(transition);
  for (const id of gone) tips.delete(id);
  if (tips.size + blobs.size === 0) return;
  const entries = new Map<string, TreeEntry>([...blobs].map((id) => [id, { mode: MODE.file, id }]));
  entries.set(DESCRIPTION, { mode: MODE.file, id: objects.write('blob', Buffer.from(described(transition))) });
  // A tree, not a commit, so that `git log --all` shows nothing of it.
  tips.add(writeTree(objects, entries));
  const time = Date.now();
  await updateRefs(
    repository,
    [...tips].map((id) => ({ name: `${PINS}${number}/${time}-${id}` as RefName, to: id })),
    'mulligan: pin',
  );
}

export function pinSeen(repository: Repository, tips: readonly ObjectId[]): Promise<void> {
  const pins = [...new Set(tips)].map((id) => ({ name: `${SEEN_PINS}${id}` as RefName, to: id }));
  return updateRefs(repository, pins, 'mulligan: pin');
}

/** The parts of the plan that say what each pinned object was. Config and URLs are left out: they may hold secrets. */
function described({ summary = '', before, after }: Transition & { summary?: string }): string {
  const describable = ({ refs, remoteRefs, head, index, files, stashes }: State): State => ({
    ...emptyState(),
    refs,
    remoteRefs: new Map([...remoteRefs].map(([key, id]) => [`remote:${splitRemoteRefKey(key).ref}` as const, id])),
    head,
    index,
    files,
    stashes,
  });
  return encodePlan({
    summary: withoutCredentials(summary),
    before: describable(before),
    after: describable(after),
    newCommits: [],
    newTags: [],
    hookCalls: [],
    rewritten: [],
    links: [],
  });
}
