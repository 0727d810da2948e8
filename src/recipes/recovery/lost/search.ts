import { type Commit, readCommit, readCommits } from '../../../git/commits.js';
import { listCommits, listParents, peel } from '../../../git/history.js';
import { branchRef, isTracking, isValidRefName, type ObjectId, tagRef } from '../../../git/names.js';
import { reach } from '../../../git/reach.js';
import { authorship } from '../authorship.js';
import type { Find, Search, Source } from './find.js';
import { fromJournal } from './sources/journal.js';
import { fromMerges } from './sources/merges.js';
import { fromPins } from './sources/pins.js';
import { fromRecorder } from './sources/recorder.js';
import { fromHeadLog } from './sources/reflogs.js';
import { fromTracking } from './sources/remotes.js';
import { fromUnreachable } from './sources/unreachable.js';

/** Where two know of the same thing at the same time, the earlier here is believed. */
const SOURCES: readonly Source[] = [
  fromHeadLog,
  fromRecorder,
  fromJournal,
  fromPins,
  fromTracking,
  fromMerges,
  fromUnreachable,
];
const COMMITS_COMPARED = 2000;

/** A find that is really gone, and can come back. */
export interface Lost extends Find {
  commit: Commit;
  hasMissing: boolean;
  /** Its commits that no branch or tag has. They are listed only when asked for, as thousands of finds may share them. */
  missing(): ObjectId[];
  /** Each of those has a rebased or amended copy on a branch. */
  isSuperseded: boolean;
}

/** Everything that is gone, the most recently seen first. */
export async function findLost(search: Search): Promise<Lost[]> {
  const { draft, repository } = search;
  const finds = await stillGone(search, (await Promise.all(SOURCES.map((source) => source(search)))).flat());
  const holders = [...draft.refs].flatMap(([ref, id]) => (isTracking(ref) ? [] : id));
  const tips = finds.filter(({ kind }) => kind === 'branch' || kind === 'commits').map(({ id }) => id);
  const parents = await listParents(repository, { from: tips, not: holders });
  const kept = parents.size > 0 ? await listCommits(repository, { from: holders, limit: COMMITS_COMPARED }) : [];
  const copied = new Set((await readCommits(repository, kept)).map(authorship));
  const isSuperseded = async (tip: ObjectId): Promise<boolean> => {
    const own = new Set([tip]);
    for (const id of own) {
      if (!copied.has(authorship(await readCommit(repository, id)))) return false;
      for (const parent of parents.get(id) ?? []) if (parents.has(parent)) own.add(parent);
    }
    return true;
  };

  // Loose commits are worth naming only at their tip, and not where they come back with a deleted branch.
  const known = finds.filter(({ isHearsay }) => !isHearsay);
  const beneath = reach(
    parents,
    known.flatMap(({ id }) => parents.get(id) ?? []),
  );
  const branchTips = new Set(known.filter(({ kind }) => kind === 'branch').map(({ id }) => id));
  const lost = finds
    .filter(({ kind, id }) => kind !== 'commits' || (parents.has(id) && !beneath.has(id) && !branchTips.has(id)))
    .map(
      async (find): Promise<Lost> => ({
        ...find,
        commit: await readCommit(repository, await peel(repository, find.id)),
        hasMissing: parents.has(find.id),
        missing: () => [...reach(parents, [find.id])].filter((id) => parents.has(id)),
        isSuperseded: parents.has(find.id) && (await isSuperseded(find.id)),
      }),
    );
  return Promise.all(lost);
}

/** One find for each name or id that is not in use, whose objects git still has. */
async function stillGone({ draft, repository }: Search, finds: readonly Find[]): Promise<Find[]> {
  const stashes = (await draft.workingCopy?.stashes()) ?? [];
  const seen = new Set<string>([...draft.refs.keys(), ...stashes.map(({ id }) => `stash ${id}`)]);
  const ordered = finds.toSorted(
    (a, b) => Number(a.isHearsay ?? false) - Number(b.isHearsay ?? false) || b.time - a.time,
  );
  const objects = await Promise.all(ordered.map(async ({ id }) => repository.objects.info(await peel(repository, id))));
  const gone: Find[] = [];
  for (const [i, find] of ordered.entries()) {
    const { kind, id, name = '' } = find;
    const ref = kind === 'branch' ? branchRef(name) : kind === 'tag' ? tagRef(name) : undefined;
    const key = ref ?? `${kind} ${id}`;
    if (seen.has(key) || (ref && !isValidRefName(name))) continue;
    if (objects[i]?.type !== 'commit') continue;
    seen.add(key);
    gone.push(find);
  }
  return gone;
}
