import { type Commit, readCommit } from './commits.js';
import type { ObjectId } from './names.js';
import type { Repository } from './repository.js';

// Past either limit, one `git rev-list` is quicker than walking here.
const MOST_COMMITS = 400;
const MOST_ROUND_TRIPS = 30;
// After this many round trips, fetch the next commits in one batch. The graph and other walks will need them too.
const READ_AHEAD_AFTER = 12;
const READ_AHEAD = 120;
const MOST_TIPS = 40;
// Dates can lie, so, like git, the walk goes on for this many commits after it seems to be over.
const SPARE_STEPS = 5;

/**
 * The commits that `from` reaches and `not` does not, newest first, as `git rev-list` gives them. Most plans concern a
 * few commits that have been read already. Undefined where the walk is long, or starts at anything but commits.
 */
export async function shortWalk(
  repository: Repository,
  from: readonly ObjectId[],
  not: readonly ObjectId[],
): Promise<Commit[] | undefined> {
  const tips = [...new Set([...from, ...not])];
  if (not.length === 0 || tips.length > MOST_TIPS) return undefined;
  const types = await Promise.all(tips.map((id) => repository.objects.typeOf(id)));
  if (types.some((type) => type !== 'commit')) return undefined;

  const known = new Map<ObjectId, Commit>();
  const excluded = new Set<ObjectId>();
  const queue: Commit[] = [];
  let roundTrips = 0;
  const exclude = (ids: readonly ObjectId[]): void => {
    const waiting = [...ids];
    for (const id of waiting) {
      if (excluded.has(id)) continue;
      excluded.add(id);
      waiting.push(...(known.get(id)?.parents ?? []));
    }
  };
  const enqueue = async (ids: readonly ObjectId[]): Promise<void> => {
    const unseen = [...new Set(ids)].filter((id) => !known.has(id));
    const waits = !unseen.every((id) => repository.objects.isInMemory(id));
    if (waits && ++roundTrips === READ_AHEAD_AFTER)
      await readAhead(repository, [...unseen, ...queue.map(({ id }) => id)]);
    for (const commit of await Promise.all(unseen.map((id) => readCommit(repository, id)))) {
      known.set(commit.id, commit);
      if (excluded.has(commit.id)) exclude(commit.parents);
      const place = queue.findIndex(({ committer }) => committer.time < commit.committer.time);
      queue.splice(place < 0 ? queue.length : place, 0, commit);
    }
  };

  exclude(not);
  await enqueue(tips);
  const found: Commit[] = [];
  let spare = SPARE_STEPS;
  for (let commit = queue.shift(); commit && spare > 0; commit = queue.shift()) {
    if (known.size > MOST_COMMITS || roundTrips > MOST_ROUND_TRIPS) return undefined;
    await enqueue(commit.parents);
    if (!excluded.has(commit.id)) {
      found.push(commit);
      continue;
    }
    const oldestFound = found.at(-1)?.committer.time ?? Number.POSITIVE_INFINITY;
    const mayMatter = queue.some(({ id, committer }) => !excluded.has(id) || committer.time >= oldestFound);
    spare = mayMatter ? SPARE_STEPS : spare - 1;
  }
  return found.filter(({ id }) => !excluded.has(id));
}

async function readAhead(repository: Repository, tips: readonly ObjectId[]): Promise<void> {
  const ids = await repository.lines(['rev-list', `--max-count=${READ_AHEAD}`, ...tips, '--']);
  await Promise.all(ids.map((id) => repository.objects.read(id as ObjectId)));
}

/** Whether the commits form one chain without merges, and so have only one possible order. */
export const isLinear = (commits: readonly Commit[]): boolean =>
  commits.every(
    ({ parents }, i) => parents.length <= 1 && (i + 1 === commits.length || parents[0] === commits[i + 1]?.id),
  );
