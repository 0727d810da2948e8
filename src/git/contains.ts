import { newlineTerminated } from './bytes.js';
import { readCommits } from './commits.js';
import { isTag, type ObjectId, type RefName } from './names.js';
import { descendants, type Edges, reach } from './reach.js';
import { peeledTags } from './refs.js';
import type { Repository } from './repository.js';
import { shortWalk } from './short-walk.js';

// Commit dates can be wrong, so the walk goes this many commits past the date of the oldest commit sought,
const EXTRA_COMMITS = 2000;
// and then follows each unread parent, within both of these limits.
const EXTRA_GENERATIONS = 8;
const MOST_EXTRA_READS = 1000;

/**
 * Those of `refs` that reach any of `commits`, in the order given: what `git for-each-ref --contains` answers.
 * Without a commit-graph, git walks the history once for each ref. This walks once, and only about as far back as the
 * commits lie. So in a long history it can miss a ref whose commits are dated long before those that they stand on.
 */
export async function refsContaining(
  repository: Repository,
  refs: Iterable<readonly [RefName, ObjectId]>,
  commits: readonly ObjectId[],
): Promise<RefName[]> {
  const given = [...refs];
  if (given.length === 0 || commits.length === 0) return [];
  const peeled = await peeledTags(
    repository,
    given.flatMap(([name, id]) => (isTag(name) ? id : [])),
  );
  const tipOf = (id: ObjectId): ObjectId => peeled.get(id) ?? id;
  const tips = [...new Set(given.map(([, id]) => tipOf(id)))];
  const holders = descendants(await historyAbove(repository, tips, commits), commits);
  return given.flatMap(([name, id]) => (holders.has(tipOf(id)) ? name : []));
}

/** The parents of the commits that lie between `tips` and `sought`, and of some others. */
async function historyAbove(
  repository: Repository,
  tips: readonly ObjectId[],
  sought: readonly ObjectId[],
): Promise<Edges> {
  const commits = await readCommits(repository, sought);
  const near = await shortWalk(
    repository,
    [...tips, ...sought],
    commits.flatMap(({ parents }) => parents),
  );
  // The short walk misses a sought commit that is an ancestor of another; then the full walk is needed.
  if (near && sought.every((wanted) => near.some(({ id }) => id === wanted)))
    return new Map(near.map(({ id, parents }) => [id, parents]));

  const parents = new Map<ObjectId, ObjectId[]>();
  const since = commits.reduce((oldest, { committer }) => Math.min(oldest, committer.time), Infinity);
  /** Reads more of the graph into `parents`. True if it met a commit at least as new as the oldest one sought. */
  const read = async (from: readonly ObjectId[], extent: string): Promise<boolean> => {
    if (from.length === 0) return false;
    const args = ['rev-list', '--timestamp', '--parents', extent, '--stdin'];
    let isRecent = false;
    for (const row of await repository.lines(args, { input: newlineTerminated(from) })) {
      const [time, id, ...own] = row.split(' ') as [string, ObjectId, ...ObjectId[]];
      parents.set(id, own);
      isRecent ||= Number(time) >= since;
    }
    return isRecent;
  };
  await read([...tips, ...sought], '--no-walk=unsorted');
  const open = (): ObjectId[] => openEnds(parents, sought);
  const readRecent = (): Promise<boolean> => read(open(), `--max-age=${Math.max(since, 0)}`);
  await readRecent();
  let isRecent = await read(open(), `--max-count=${EXTRA_COMMITS}`);
  let reads = 0;
  for (let generation = 0; isRecent || generation < EXTRA_GENERATIONS; generation += 1) {
    if (isRecent) await readRecent();
    const ends = open();
    reads += ends.length;
    if (ends.length === 0 || reads > MOST_EXTRA_READS) break;
    isRecent = await read(ends, '--no-walk=unsorted');
  }
  return parents;
}

/** The parents not yet read, apart from those below all of `sought`, which can reach none of them. */
function openEnds(parents: Edges, sought: readonly ObjectId[]): ObjectId[] {
  const unread = [...new Set([...parents.values()].flat())].filter((id) => !parents.has(id));
  const open = new Set<ObjectId>();
  for (const commit of sought) {
    if (open.size === unread.length) break;
    const below = reach(parents, [commit]);
    for (const id of unread) if (!below.has(id)) open.add(id);
  }
  return [...open];
}
