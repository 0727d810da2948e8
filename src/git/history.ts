import { newlineTerminated } from './bytes.js';
import { type Commit, readCommit } from './commits.js';
import type { ObjectId, RepoPath } from './names.js';
import type { Repository } from './repository.js';
import { isLinear, shortWalk } from './short-walk.js';

type MaybeId = ObjectId | null | undefined;

export interface Walk {
  from: readonly MaybeId[];
  /** Leave out all that these reach. */
  not?: readonly MaybeId[];
  limit?: number;
  firstParent?: boolean;
  /** Parents before children: the order to replay in. Otherwise newest first. */
  oldestFirst?: boolean;
  /** Only commits that change one of these. */
  paths?: readonly RepoPath[];
}

export async function listCommits(repository: Repository, walk: Walk): Promise<ObjectId[]> {
  const excluded = new Set(walk.not?.filter((id) => id) as ObjectId[] | undefined);
  const from = walk.from.filter((id) => id && !excluded.has(id)) as ObjectId[];
  if (from.length === 0) return [];
  const near = walk.paths?.length ? undefined : await shortWalk(repository, from, [...excluded]);
  if (!near || ((walk.firstParent || walk.oldestFirst) && !isLinear(near)))
    return askForCommits(repository, { ...walk, from, not: [...excluded] });
  const ids = near.slice(0, walk.limit).map(({ id }) => id);
  return walk.oldestFirst ? ids.reverse() : ids;
}

export async function askForCommits(
  repository: Repository,
  walk: Walk & Record<'from' | 'not', ObjectId[]>,
): Promise<ObjectId[]> {
  const revisions = [...walk.from, ...walk.not.map((id) => `^${id}`)];
  const args = [
    'rev-list',
    ...(walk.limit === undefined ? [] : [`--max-count=${walk.limit}`]),
    ...(walk.firstParent ? ['--first-parent'] : []),
    ...(walk.oldestFirst ? ['--topo-order', '--reverse'] : []),
    '--stdin',
  ];
  // Standard input takes any number of paths, but none with a newline.
  const paths = walk.paths ?? [];
  const asArguments = paths.filter((path) => path.includes('\n'));
  const asInput = paths.filter((path) => !path.includes('\n'));
  const input = newlineTerminated(asInput.length > 0 ? [...revisions, '--', ...asInput] : revisions);
  return (await repository.lines([...args, '--', ...asArguments], { input })) as ObjectId[];
}

/** The parents of each commit that `from` reaches and `not` does not. With `walks` off, only those of `from` itself. */
export async function listParents(
  repository: Repository,
  { from, not = [], walks = true }: { from: readonly ObjectId[]; not?: readonly ObjectId[]; walks?: boolean },
): Promise<Map<ObjectId, ObjectId[]>> {
  if (from.length === 0) return new Map();
  const input = newlineTerminated([...from, ...not.map((id) => `^${id}`)]);
  const rows = await repository.lines(['rev-list', '--parents', ...(walks ? [] : ['--no-walk=unsorted']), '--stdin'], {
    input,
  });
  return new Map(
    rows.map((row) => row.split(' ') as [ObjectId, ...ObjectId[]]).map(([id, ...parents]) => [id, parents]),
  );
}

/** Up to `count` commits, newest first, along the line that HEAD~n follows. */
export async function firstParents(repository: Repository, tip: MaybeId, count: number): Promise<Commit[]> {
  const commits: Commit[] = [];
  for (let id = tip; id && commits.length < count; id = commits.at(-1)?.parents[0]) {
    commits.push(await readCommit(repository, id));
  }
  return commits;
}

export async function isAncestor(repository: Repository, ancestor: ObjectId, descendant: ObjectId): Promise<boolean> {
  if (ancestor === descendant) return true;
  // Wrong commit dates can only add commits to a walk, so an empty result proves ancestry.
  if ((await shortWalk(repository, [ancestor], [descendant]))?.length === 0) return true;
  return (await repository.run(['merge-base', '--is-ancestor', ancestor, descendant], { accept: [1] })).code === 0;
}

/** Null for unrelated histories. */
export async function mergeBase(repository: Repository, a: ObjectId, b: ObjectId): Promise<ObjectId | null> {
  return ((await repository.text(['merge-base', a, b], { accept: [1] })) as ObjectId) || null;
}

export async function aheadBehind(
  repository: Repository,
  tip: ObjectId,
  other: ObjectId,
): Promise<{ ahead: number; behind: number }> {
  if (tip === other) return { ahead: 0, behind: 0 };
  const own = await shortWalk(repository, [tip], [other]);
  const others = own && (await shortWalk(repository, [other], [tip]));
  if (own && others) return { ahead: own.length, behind: others.length };
  const counts = await repository.text(['rev-list', '--left-right', '--count', `${tip}...${other}`]);
  const [ahead = 0, behind = 0] = counts.split('\t').map(Number);
  return { ahead, behind };
}

/** The commit that git's revision syntax names. The text goes to standard input, so it is never an option. */
export async function parseRevision(repository: Repository, revision: string): Promise<ObjectId | null> {
  if (/[\n\0]/.test(revision)) return null;
  const [, start, steps] = /^([0-9a-f]{40,64})((?:[~^]\d*)+)$/.exec(revision) ?? [];
  if (start && steps) return repository.objects.commitFrom(start as ObjectId, steps);
  const input = `${revision}^{commit}\n`;
  const found = await repository.text(['cat-file', '--batch-check=%(objectname)'], { input, accept: 'any' });
  return /^[0-9a-f]{40,64}$/.test(found) ? (found as ObjectId) : null;
}

/** What an annotated tag points at in the end; any other id is its own answer. */
export async function peel(repository: Repository, id: ObjectId): Promise<ObjectId> {
  if ((await repository.objects.info(id))?.type !== 'tag') return id;
  const target = (await repository.objects.read(id)).toString('latin1', 'object '.length, 'object '.length + id.length);
  return peel(repository, target as ObjectId);
}
