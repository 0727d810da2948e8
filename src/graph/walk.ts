import type { GraphCommit, ReadCommit } from './graph.js';

export const MAX_READS = 300;

export type Commits = ReadonlyMap<string, GraphCommit>;

/** Reads each commit once, and none after the budget is spent. */
export class CommitCache {
  readonly known = new Map<string, GraphCommit>();

  constructor(private readonly readCommit: ReadCommit) {}

  /** Those of `ids` that the budget allows. */
  async read(ids: Iterable<string>): Promise<GraphCommit[]> {
    const commits: GraphCommit[] = [];
    for (const id of new Set(ids)) {
      if (!this.known.has(id) && this.known.size < MAX_READS) this.known.set(id, await this.readCommit(id));
      const commit = this.known.get(id);
      if (commit) commits.push(commit);
    }
    return commits;
  }
}

/** Removes and returns the newest commit; of equals, the one that has waited longest. */
export function takeNewest(queue: GraphCommit[]): GraphCommit | undefined {
  const newest = Math.max(...queue.map((commit) => commit.time));
  const index = queue.findIndex((commit) => commit.time === newest);
  return queue.splice(index, 1)[0];
}

/** `starts` and all that they lead to, as far as `commits` tells. */
export function ancestry(commits: Commits, starts: Iterable<string>): Set<string> {
  const reached = new Set(starts);
  for (const id of reached) for (const parent of commits.get(id)?.parents ?? []) reached.add(parent);
  return reached;
}

export interface Region {
  /** The starting commits ("seeds"), and everything down to where their histories join. */
  commits: Commits;
  /** Where the histories join, and one commit more. */
  base: string[];
  /** Parents that belong in the region and that the budget did not reach. */
  unread: ReadonlySet<string>;
}

function sharedAncestry(commits: Commits, seeds: readonly string[]): Set<string> {
  const [first = [], ...others] = seeds.map((seed) => ancestry(commits, [seed]));
  return new Set([...first].filter((id) => others.every((other) => other.has(id))));
}

async function readUntilJoined(cache: CommitCache, seeds: readonly string[]): Promise<Set<string>> {
  const queue = await cache.read(seeds);
  for (let step = 1; ; step++) {
    const shared = sharedAncestry(cache.known, seeds);
    const apart = queue.findIndex((commit) => !shared.has(commit.id));
    if (apart < 0 || cache.known.size >= MAX_READS) return shared;
    // Dates only steer the walk. Every third step ignores them, so a commit with a wrong date cannot be starved.
    const next = step % 3 === 0 ? queue.splice(apart, 1)[0] : takeNewest(queue);
    queue.push(...(await cache.read(next?.parents.filter((id) => !cache.known.has(id)) ?? [])));
  }
}

/** The part of history in which the seeds differ. */
export async function readRegion(readCommit: ReadCommit, seeds: readonly string[]): Promise<Region> {
  const cache = new CommitCache(readCommit);
  const shared = await readUntilJoined(cache, seeds);
  const { known } = cache;
  const apart = [...known.values()].filter((commit) => !shared.has(commit.id));
  const edge = new Set([...seeds, ...apart.flatMap((commit) => commit.parents)]);
  const joins = [...edge].filter((id) => shared.has(id) && known.has(id));
  const between = [...known.values()].filter((commit) => {
    const below = ancestry(known, [commit.id]);
    return joins.some((id) => below.has(id));
  });
  const commits = new Map([...apart, ...between].map((commit) => [commit.id, commit]));
  const lowest = joins.find((id) => !known.get(id)?.parents.some((parent) => commits.has(parent)));
  const context = await cache.read(known.get(lowest ?? '')?.parents.slice(0, 1) ?? []);
  for (const commit of context) commits.set(commit.id, commit);
  return {
    commits,
    base: [...new Set([lowest ?? [], context.map((commit) => commit.id), joins].flat())],
    unread: new Set([...edge].filter((id) => !known.has(id))),
  };
}
