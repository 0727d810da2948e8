import { type Commit, readCommit, readCommits } from '../../../git/commits.js';
import { firstParents, isAncestor, listCommits, parseRevision } from '../../../git/history.js';
import type { ObjectId, RepoPath } from '../../../git/names.js';
import { LIMITS } from '../../../limits.js';
import type { Branch } from '../../../resolvers/branches.js';
import { describeCommit } from '../../../resolvers/commits.js';
import type { Context } from '../../../resolvers/context.js';
import { isOwnEmail } from '../../../resolvers/context.js';
import { copyKey } from '../copy-key.js';
import type { ActionKind, GitAction } from './action.js';

const SET_ORIG_HEAD: readonly ActionKind[] = ['merge', 'pull', 'rebase', 'reset', 'squash'];
const UNLOGGED = { message: '', count: 1, newer: [], older: [] };

/** The newest merge commit of a branch, which its history shows without any reflog. */
export async function lastMerge(context: Context, branch: Branch): Promise<GitAction[]> {
  const { repository } = context;
  if (!branch.tip) return [];
  const id = await repository.text(['rev-list', '--first-parent', '--merges', '--max-count=1', branch.tip]);
  if (!id) return [];
  const merge = await readCommit(repository, id as ObjectId);
  const words = `made ${describeCommit(merge)}`;
  const from = merge.parents[0] as ObjectId;
  const { time, email } = merge.committer;
  const isSomeoneElses = !isOwnEmail(context, email);
  return [{ ...UNLOGGED, kind: 'merge', branch, from, to: merge.id, time, words, isSomeoneElses }];
}

/** ORIG_HEAD holds where HEAD stood before the last merge, rebase or reset, but not which of them that was. */
export async function fromOrigHead(context: Context, branch: Branch, kind: ActionKind = 'reset'): Promise<GitAction[]> {
  const { draft, repository } = context;
  // With reftable it has no file of its own, and the time of the last change to any ref is the nearest known.
  const [written] = ['ORIG_HEAD', 'reftable/tables.list'].flatMap(
    (file) => draft.workingCopy?.gitDisk.stat(file as RepoPath)?.mtimeMs ?? [],
  );
  if (!written || !branch.checkedOut || !branch.tip || !SET_ORIG_HEAD.includes(kind)) return [];
  const from = await parseRevision(repository, 'ORIG_HEAD');
  if (!from || from === branch.tip) return [];
  const to = await beforeLaterCommits(context, { ...branch, tip: branch.tip }, from);
  if (to === from || (kind === 'merge' && !(await isAncestor(repository, from, to)))) return [];
  const words = 'moved it, going by ORIG_HEAD, as the reflog is gone';
  return [{ ...UNLOGGED, kind, branch, from, to, time: Number(written) / 1000, words }];
}

/** Where the command left the branch. Commits at the tip that are on no other branch, and copy no old one, came later. */
async function beforeLaterCommits(
  { draft, repository }: Context,
  branch: Branch & { tip: ObjectId },
  from: ObjectId,
): Promise<ObjectId> {
  const limit = LIMITS.commitsInRewrite;
  const elsewhere = [...draft.refs].flatMap(([ref, id]) => (ref === branch.ref ? [] : id));
  const own = await listCommits(repository, {
    from: [branch.tip],
    not: [from, ...elsewhere],
    firstParent: true,
    limit,
  });
  const old = await readCommits(repository, await listCommits(repository, { from: [from], not: [branch.tip], limit }));
  const originals = new Set(old.map(copyKey));
  const commits = await firstParents(repository, branch.tip, own.length + 1);
  const isEarlier = (commit: Commit): boolean => commit.parents.length > 1 || originals.has(copyKey(commit));
  return (commits.find(isEarlier) ?? commits.at(-1))?.id ?? branch.tip;
}
