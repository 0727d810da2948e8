import type { Commit } from '../../git/commits.js';
import { isAncestor, mergeBase } from '../../git/history.js';
import type { ObjectId } from '../../git/names.js';
import type { Branch } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { isMerge } from './source.js';

/** A setting that makes a rebase keep its merges. */
export interface MergeSetting {
  key: string;
  /** As git's rebase-cousins: side branches that began before the merge base move to the new base too. */
  movesCousins: boolean;
}

export function mergeSetting(
  { draft: { config } }: Context,
  branch: Branch,
  usesPullConfig: boolean,
): MergeSetting | undefined {
  const pullKey = [`branch.${branch.name}.rebase`, 'pull.rebase'].find((key) => config.get(key) !== undefined);
  if (usesPullConfig && pullKey && ['merges', 'm'].includes(config.get(pullKey) ?? ''))
    return { key: pullKey, movesCousins: false };
  if (!config.flag('rebase.rebasemerges')) return undefined;
  return { key: 'rebase.rebaseMerges', movesCousins: config.get('rebase.rebasemerges') === 'rebase-cousins' };
}

/** For a rebase that keeps merges: the old bases that the new one replaces, and the merges that then bring in nothing. */
export async function keepingMerges(
  { repository, report }: Context,
  { tip, upstream, onto }: Record<'tip' | 'upstream' | 'onto', ObjectId>,
  commits: readonly Commit[],
  { key, movesCousins }: MergeSetting,
): Promise<{ bases: Map<ObjectId, ObjectId>; needless: Set<Commit> }> {
  report.note(`The merges are kept, as ${key} asks.`);
  const inside = new Set(commits.map(({ id }) => id));
  const fork = await mergeBase(repository, upstream, tip);
  const cousins = movesCousins ? commits.map(({ parents }) => parents[0]) : [];
  const bases = new Map([fork, ...cousins].flatMap((id) => (id && !inside.has(id) ? [[id, onto] as const] : [])));

  const onNewBase = new Set(bases.keys());
  const needless = new Set<Commit>();
  for (const commit of commits) {
    const [first, second, third] = commit.parents;
    const isThere =
      isMerge(commit) &&
      !third &&
      first &&
      second &&
      onNewBase.has(first) &&
      !inside.has(second) &&
      (await isAncestor(repository, bases.get(second) ?? second, onto));
    if (isThere) needless.add(commit);
    if (commit.parents.some((id) => onNewBase.has(id))) onNewBase.add(commit.id);
  }
  return { bases, needless };
}
