import { type Commit, readCommit, readCommits } from '../../../git/commits.js';
import { listCommits, listParents, peel } from '../../../git/history.js';
import { branchRef, isTracking, isValidRefName, type ObjectId, tagRef } from '../../../git/names.js';
import { reach } from '../../../git/reach.js';
import { copyKey } from '../copy-key.js';
import type { Candidate, Search, Source } from './candidate.js';
import { fromHeadReflog } from './sources/head-reflog.js';
import { fromJournal } from './sources/journal.js';
import { fromMerges } from './sources/merges.js';
import { fromPins } from './sources/pins.js';
import { fromRemoteHistory } from './sources/remote-history.js';
import { fromTracking } from './sources/tracking.js';
import { fromUnreachable } from './sources/unreachable.js';

/** If two sources give the same branch, tag or commit with the same time, the first in this list wins. */
const SOURCES: readonly Source[] = [
  fromHeadReflog,
  fromRemoteHistory,
  fromJournal,
  fromPins,
  fromTracking,
  fromMerges,
  fromUnreachable,
];
const COMMITS_COMPARED = 2000;

/** A candidate that is really gone, and can come back. */
export interface Lost extends Candidate {
  commit: Commit;
  hasMissing: boolean;
  /** Its commits that no branch or tag has. They are listed only when asked for, as thousands of candidates may share them. */
  missing(): ObjectId[];
  /** Each missing commit has a rebased or amended copy on a branch. */
  isSuperseded: boolean;
}

/** Everything that is gone, the most recently seen first. */
export async function findLost(search: Search): Promise<Lost[]> {
  const { draft, repository } = search;
  const candidates = await stillGone(search, (await Promise.all(SOURCES.map((source) => source(search)))).flat());
  const localTips = [...draft.refs].flatMap(([ref, id]) => (isTracking(ref) ? [] : id));
  const tips = candidates.filter(({ kind }) => kind === 'branch' || kind === 'commits').map(({ id }) => id);
  const parents = await listParents(repository, { from: tips, not: localTips });
  const kept = parents.size > 0 ? await listCommits(repository, { from: localTips, limit: COMMITS_COMPARED }) : [];
  const copied = new Set((await readCommits(repository, kept)).map(copyKey));
  const isSuperseded = async (tip: ObjectId): Promise<boolean> => {
    const own = new Set([tip]);
    for (const id of own) {
      if (!copied.has(copyKey(await readCommit(repository, id)))) return false;
      for (const parent of parents.get(id) ?? []) if (parents.has(parent)) own.add(parent);
    }
    return true;
  };

  // A chain of lost commits is offered once, by its tip, and not at all if a deleted branch brings it back.
  const direct = candidates.filter(({ isIndirect }) => !isIndirect);
  const ancestors = reach(
    parents,
    direct.flatMap(({ id }) => parents.get(id) ?? []),
  );
  const branchTips = new Set(direct.filter(({ kind }) => kind === 'branch').map(({ id }) => id));
  const lost = candidates
    .filter(({ kind, id }) => kind !== 'commits' || (parents.has(id) && !ancestors.has(id) && !branchTips.has(id)))
    .map(
      async (candidate): Promise<Lost> => ({
        ...candidate,
        commit: await readCommit(repository, await peel(repository, candidate.id)),
        hasMissing: parents.has(candidate.id),
        missing: () => [...reach(parents, [candidate.id])].filter((id) => parents.has(id)),
        isSuperseded: parents.has(candidate.id) && (await isSuperseded(candidate.id)),
      }),
    );
  return Promise.all(lost);
}

/** One candidate for each name or id that is not in use, whose objects git still has. */
async function stillGone({ draft, repository }: Search, candidates: readonly Candidate[]): Promise<Candidate[]> {
  const stashes = (await draft.workingCopy?.stashes()) ?? [];
  const seen = new Set<string>([...draft.refs.keys(), ...stashes.map(({ id }) => `stash ${id}`)]);
  const ordered = candidates.toSorted(
    (a, b) => Number(a.isIndirect ?? false) - Number(b.isIndirect ?? false) || b.time - a.time,
  );
  const objects = await Promise.all(ordered.map(async ({ id }) => repository.objects.info(await peel(repository, id))));
  const gone: Candidate[] = [];
  for (const [i, candidate] of ordered.entries()) {
    const { kind, id, name = '' } = candidate;
    const ref = kind === 'branch' ? branchRef(name) : kind === 'tag' ? tagRef(name) : undefined;
    const key = ref ?? `${kind} ${id}`;
    if (seen.has(key) || (ref && !isValidRefName(name))) continue;
    if (objects[i]?.type !== 'commit') continue;
    seen.add(key);
    gone.push(candidate);
  }
  return gone;
}
