import { type Commit, readCommit, readCommits } from '../../../git/commits.js';
import { listCommits, peel } from '../../../git/history.js';
import { branchRef, isTracking, isValidRefName, tagRef } from '../../../git/names.js';
import { descendants, reach } from '../../../git/reach.js';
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
  missing(): Commit[];
  /** Each of those has a rebased or amended copy on a branch. */
  isSuperseded: boolean;
}

/** Everything that is gone, the most recently seen first. */
export async function findLost(search: Search): Promise<Lost[]> {
  const { draft, repository } = search;
  const finds = await stillGone(search, (await Promise.all(SOURCES.map((source) => source(search)))).flat());
  const holders = [...draft.refs].flatMap(([ref, id]) => (isTracking(ref) ? [] : id));
  const tips = finds.filter(({ kind }) => kind === 'branch' || kind === 'commits').map(({ id }) => id);
  const missing = await readCommits(repository, await listCommits(repository, { from: tips, not: holders }));
  const byId = new Map(missing.map((commit) => [commit.id, commit]));
  const kept = missing.length > 0 ? await listCommits(repository, { from: holders, limit: COMMITS_COMPARED }) : [];
  const copied = new Set((await readCommits(repository, kept)).map(authorship));

  const parents = new Map(missing.map(({ id, parents }) => [id, parents]));
  const holdOriginals = descendants(
    parents,
    missing.flatMap((commit) => (copied.has(authorship(commit)) ? [] : commit.id)),
  );

  // Loose commits are worth naming only at their tip, and not where they come back with a deleted branch.
  const known = finds.filter(({ isHearsay }) => !isHearsay);
  const beneath = reach(
    parents,
    known.flatMap(({ id }) => parents.get(id) ?? []),
  );
  const branchTips = new Set(known.filter(({ kind }) => kind === 'branch').map(({ id }) => id));
  const lost = finds
    .filter(({ kind, id }) => kind !== 'commits' || (byId.has(id) && !beneath.has(id) && !branchTips.has(id)))
    .map(
      async (find): Promise<Lost> => ({
        ...find,
        commit: byId.get(find.id) ?? (await readCommit(repository, await peel(repository, find.id))),
        hasMissing: byId.has(find.id),
        missing: () => [...reach(parents, [find.id])].flatMap((id) => byId.get(id) ?? []),
        isSuperseded: byId.has(find.id) && !holdOriginals.has(find.id),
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
