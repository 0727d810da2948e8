import type { Limit, PushedFile, RefAction } from '../../forge/ref-rules.js';
import { type Commit, changesBetween, messageText, readCommits } from '../../git/commits.js';
import { isAncestor, listCommits, peel } from '../../git/history.js';
import type { ObjectId } from '../../git/names.js';
import type { Repository } from '../../git/repository.js';
import { isRegularFile } from '../../git/trees.js';
import type { RefMove } from '../../plan/plan.js';
import { describeCommit } from '../../resolvers/commits.js';
import type { RefPush } from './judge.js';

// Older commits are not checked here; the host still refuses the push if they break a rule.
const MOST_COMMITS_CHECKED = 1000;
const ABOUT_COMMITS: Limit['kind'][] = ['signed', 'linear', 'message', 'author', 'committer', 'file'];

export interface PushContext {
  repository: Repository;
  /** The tips of the host's branches, as far as we know them. */
  onHost: readonly ObjectId[];
  /** Commits that approval will still sign, and those that it will pass through a commit-msg hook. */
  toBeSigned: ReadonlySet<ObjectId>;
  toBeReworded: ReadonlySet<ObjectId>;
}

type Content = Pick<RefPush, 'commits' | 'isCutShort' | 'isTipKnown'>;

/** For a ref whose rules ask nothing of its commits. */
export const NO_CONTENT: Content = { commits: [], isCutShort: false, isTipKnown: true };

/** The commit that an id peels to. Null where it is no commit, or the object is not in this repository. */
async function commitAt(repository: Repository, id: ObjectId | null): Promise<ObjectId | null> {
  const target = id && (await peel(repository, id));
  return target && (await repository.objects.info(target))?.type === 'commit' ? target : null;
}

export async function actionOf(repository: Repository, { from, to }: RefMove): Promise<RefAction> {
  if (!from || !to) return to ? 'create' : 'delete';
  const [old, next] = await Promise.all([commitAt(repository, from), commitAt(repository, to)]);
  return old && next && (await isAncestor(repository, old, next)) ? 'update' : 'rewrite';
}

/** The pushed commits, read only as far as the limits need, so that a ref without limits costs no walk. */
export async function contentOf(
  { repository, onHost, toBeSigned, toBeReworded }: PushContext,
  move: RefMove,
  limits: readonly Limit[],
): Promise<Content> {
  const asks = (...kinds: Limit['kind'][]): boolean => limits.some(({ kind }) => kinds.includes(kind));
  if (!asks('checks', ...ABOUT_COMMITS)) return NO_CONTENT;

  const [from, to] = await Promise.all([commitAt(repository, move.from), commitAt(repository, move.to)]);
  const beyond = (not: readonly (ObjectId | null)[]): Promise<ObjectId[]> =>
    listCommits(repository, { from: [to], not, limit: MOST_COMMITS_CHECKED + 1 });
  const unseen = new Set(await beyond([from, ...onHost]));
  // An update is checked over its whole range, commits that are on other branches included.
  const gained = !asks(...ABOUT_COMMITS) ? [] : from ? await beyond([from]) : [...unseen];
  const commits = [];
  for (const commit of await readCommits(repository, gained.slice(0, MOST_COMMITS_CHECKED))) {
    commits.push({
      label: describeCommit(commit),
      isMerge: commit.parents.length > 1,
      isSigned: commit.signed || toBeSigned.has(commit.id),
      message: toBeReworded.has(commit.id) ? undefined : messageText(commit),
      author: commit.author.email,
      committer: commit.committer.email,
      files: asks('file') && unseen.has(commit.id) ? await filesOf(repository, commit) : [],
    });
  }
  return { commits, isCutShort: gained.length > commits.length, isTipKnown: unseen.size === 0 };
}

/** The files that a commit changes. For a merge, only those that differ from every parent. */
async function filesOf(repository: Repository, { id, parents }: Commit): Promise<PushedFile[]> {
  const [changes = [], ...others] = await Promise.all(
    (parents.length > 0 ? parents : [null]).map((parent) => changesBetween(repository, parent, id)),
  );
  const alsoChanged = others.map((other) => new Set(other.map(({ path }) => path)));
  return Promise.all(
    changes
      .filter(({ path }) => alsoChanged.every((paths) => paths.has(path)))
      .map(async ({ path, to }) => ({
        path,
        size: to && (isRegularFile(to) ? ((await repository.objects.info(to.id))?.size ?? 0) : 0),
      })),
  );
}
