import { isAncestor, parseRevision } from '../../git/history.js';
import type { ObjectId } from '../../git/names.js';
import { readReflog } from '../../git/reflog.js';
import type { Context } from '../../request/context.js';
import type { RemoteBranch } from '../../workspace/view/remotes.js';

export interface PastPush {
  /** Null where the push made the branch. */
  from: ObjectId | null;
  to: ObjectId;
}

const MOVES_SEARCHED = 50;

/**
 * The push that "undo the push" means: the newest forced one if the request says so; else the user's own last push,
 * or in a hosted clone the last that was seen. Undefined where there is no record of one.
 */
export async function lastPush(context: Context, branch: RemoteBranch): Promise<PastPush | undefined> {
  const { draft, intent, repository } = context;
  const moves = await recordedMoves(context, branch);
  if (intent.force) {
    for (const move of moves) if (move.from && !(await isAncestor(repository, move.from, move.to))) return move;
    return undefined;
  }
  // A fetch that first sees a branch cannot tell how many pushes built it.
  const [newest] = moves;
  return (!draft.hosted && moves.find(({ isOwn }) => isOwn)) || (newest?.from ? newest : undefined);
}

async function recordedMoves(
  { repository }: Context,
  { tracking }: RemoteBranch,
): Promise<(PastPush & { isOwn: boolean })[]> {
  const entries = await readReflog(repository, tracking, MOVES_SEARCHED);
  if (entries.length === 0) return [];
  // A clone logs nothing, so where the branch began shows only as the old side of the oldest entry.
  const first = await parseRevision(repository, `${tracking}@{${entries.length}}`);
  return entries
    .map(({ id, message }, i) => ({ from: entries[i + 1]?.id ?? first, to: id, isOwn: message === 'update by push' }))
    .filter(({ from, to }) => from !== to);
}
