import { newlineTerminated } from '../git/bytes.js';
import { type Commit, readCommits, treeOf } from '../git/commits.js';
import { listCommits, peel } from '../git/history.js';
import { isBranch, isTag, isTracking, type ObjectId, type RepoPath } from '../git/names.js';
import { isOnBranch } from '../git/refs.js';
import { entriesAt, sameEntry, type TreeEntry } from '../git/trees.js';
import { type RefMove, refMoves } from '../plan/plan.js';
import { changesIn, type Transition } from '../plan/state.js';
import type { Draft } from './view/draft.js';
import type { RemoteBranch } from './view/remotes.js';
import { stagedEntry, type WorkingCopy } from './view/working-copy.js';

const NEXT_TAGS = 8;

/** A ref that is deleted, or moved to where it no longer reaches some of its commits. */
export interface Rewrite {
  move: RefMove;
  /** Newest first. */
  removed: ObjectId[];
  /** It is a protected branch on a remote. */
  isProtected: boolean;
  /** For a local branch: the remote branches that have some of the removed commits, protected ones first. */
  pushedTo: (RemoteBranch & { isProtected: boolean; commits: ObjectId[] })[];
}

export interface Risk {
  rewrites: Rewrite[];
  /** Commits that no branch, tag or HEAD will reach. */
  abandoned: ObjectId[];
  /** Other people's commits that a remote loses from a branch, or altogether. */
  othersCommits: Commit[];
  /** Uncommitted content that is overwritten or deleted. */
  lostContent: { path: RepoPath; tracked: boolean }[];
}

/** Reads what a plan puts at stake from its two states. The request's words play no part. */
export async function assessRisk(draft: Draft, transition: Transition, ownEmails: readonly string[]): Promise<Risk> {
  const moves = refMoves(transition, draft.hosted);
  const [rewrites, abandoned, lostContent] = await Promise.all([
    Promise.all(moves.map((move) => rewriteOf(draft, move))).then((found) => found.flat()),
    abandonedCommits(draft, moves),
    draft.workingCopy ? lostContentOf(draft, draft.workingCopy, transition) : [],
  ]);
  const lost = new Set(abandoned);
  // Deleting a branch whose commits are all on another one takes nothing from anybody.
  const takenFromRemote = rewrites
    .filter(({ move }) => move.remote)
    .flatMap(({ move, removed }) => (move.to ? removed : removed.filter((id) => lost.has(id))));
  const own = new Set(ownEmails.map((email) => email.toLowerCase()));
  const taken = await readCommits(draft.repository, [...new Set(takenFromRemote)]);
  return {
    rewrites,
    abandoned,
    othersCommits: taken.filter(({ author }) => !own.has(author.email.toLowerCase())),
    lostContent,
  };
}

async function rewriteOf(draft: Draft, move: RefMove): Promise<Rewrite[]> {
  const { repository, remotes } = draft;
  if (!move.from || isTracking(move.name)) return [];
  if (!move.to && (await isTagOnKeptCommit(draft, move)))
    return [{ move, removed: [], isProtected: false, pushedTo: [] }];
  const isCheckedOut = move.name === draft.head && !move.remote;
  const survivors = move.to || isCheckedOut ? [move.to] : draft.branches.map((branch) => draft.refs.get(branch));
  const removed = await listCommits(repository, { from: [move.from], not: survivors });
  if (move.to && removed.length === 0) return [];
  const rewrite: Rewrite = {
    move,
    removed,
    isProtected: move.remote ? remotes.isProtected(move.remote, move.name) : false,
    pushedTo: [],
  };
  if (move.remote || !isBranch(move.name) || !(move.to || isCheckedOut)) return [rewrite];

  const candidates = [
    ...remotes.protectedBranches(),
    draft.upstream(move.name),
    ...remotes.names.map((remote) => remotes.branch(remote, move.name)),
  ];
  for (const branch of new Map(candidates.flatMap((branch) => (branch ? [[branch.tracking, branch]] : []))).values()) {
    const tip = draft.refs.get(branch.tracking);
    const unpushed = new Set(tip ? await listCommits(repository, { from: [move.from], not: [move.to, tip] }) : removed);
    const commits = removed.filter((id) => !unpushed.has(id));
    if (commits.length > 0)
      rewrite.pushedTo.push({ ...branch, isProtected: remotes.isProtected(branch.remote, branch.ref), commits });
  }
  return [rewrite];
}

async function abandonedCommits(draft: Draft, moves: readonly RefMove[]): Promise<ObjectId[]> {
  const areKept = await Promise.all(moves.map((move) => isTagOnKeptCommit(draft, move)));
  const from = [
    ...moves.map((move, i) => (areKept[i] ? null : move.from)),
    isOnBranch(draft.originalHead) ? null : draft.originalHead,
  ];
  // Try against the moved tips first: they usually reach everything, which saves reading thousands of branches.
  const suspects = await listCommits(draft.repository, {
    from,
    not: [...moves.map((move) => move.to), draft.headCommit],
    limit: 1,
  });
  return suspects.length === 0
    ? []
    : listCommits(draft.repository, { from, not: [...draft.refs.values(), draft.headCommit] });
}

/**
 * Whether a tag that is moved or deleted stood on a commit that one of the next tags reaches. Starting at the branches,
 * git would walk through all of the history since to find that out.
 */
async function isTagOnKeptCommit({ repository, refs }: Draft, { name, from }: RefMove): Promise<boolean> {
  if (!from || !isTag(name)) return false;
  const tags = [...refs].flatMap(([ref, id]) => (isTag(ref) ? id : []));
  if (tags.length <= NEXT_TAGS) return false;
  const commit = await peel(repository, from);
  const newestFirst = (await repository.lines(['rev-list', '--no-walk=sorted', '--stdin'], {
    input: newlineTerminated([commit, ...tags]),
  })) as ObjectId[];
  const next = newestFirst.slice(0, Math.max(newestFirst.indexOf(commit), 0)).slice(-NEXT_TAGS);
  return next.length > 0 && (await listCommits(repository, { from: [commit], not: next, limit: 1 })).length === 0;
}

async function lostContentOf(draft: Draft, copy: WorkingCopy, transition: Transition): Promise<Risk['lostContent']> {
  const { repository } = draft;
  const changed = [...changesIn(transition, 'files'), ...changesIn(transition, 'index')].map(({ key }) => key);
  const paths = [...new Set(changed)].filter((path) => !copy.carried.has(path));
  const committed = (commit: ObjectId | null): Promise<Map<RepoPath, TreeEntry | null>> =>
    treeOf(repository, commit).then((tree) => entriesAt(repository.objects, tree, paths));
  const oldIndex = await copy.index.original(paths);
  const oldFiles = await copy.asEntries(await copy.files.original(paths));
  const keepers = [
    await committed(draft.originalHeadCommit),
    await committed(draft.headCommit),
    await copy.staged(paths),
    await copy.working(paths),
  ];

  return paths.flatMap((path) => {
    const entries = oldIndex.get(path) ?? [];
    const isLost = (content: TreeEntry | null | undefined): boolean =>
      Boolean(content) && !keepers.some((kept) => sameEntry(kept.get(path), content));
    const fileIsLost = transition.before.files.has(path) && isLost(oldFiles.get(path));
    return fileIsLost || isLost(stagedEntry(entries)) ? [{ path, tracked: entries.length > 0 }] : [];
  });
}
