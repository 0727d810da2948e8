import { isAncestor, parseRevision } from '../../git/history.js';
import type { ObjectId } from '../../git/names.js';
import { readReflog } from '../../git/reflog.js';
import type { Context } from '../../request/context.js';
import { remoteHistory } from '../../request/remote-history.js';
import type { RemoteBranch } from '../../workspace/view/remotes.js';

export interface PastPush {
  /** Null where the push made the branch. */
  from: ObjectId | null;
  to: ObjectId;
  isForced: boolean;
}

const MOVES_SEARCHED = 50;

/**
 * The push that "undo the push" means: the newest forced one if the request says so; else the user's own last push,
 * or in a hosted clone the last that was seen. Undefined where there is no record of one.
 */
export async function lastPush(context: Context, branch: RemoteBranch): Promise<PastPush | undefined> {
  const { draft, intent } = context;
  const moves = draft.hosted ? await recordedMoves(context, branch) : await loggedMoves(context, branch);
  if (intent.force) return moves.find(({ isForced }) => isForced);
  // A fetch that first sees a branch cannot tell how many pushes built it.
  const [newest] = moves;
  return (!draft.hosted && moves.find(({ isOwn }) => isOwn)) || (newest?.from ? newest : undefined);
}

async function recordedMoves(context: Context, { ref }: RemoteBranch): Promise<(PastPush & { isOwn: boolean })[]> {
  return (await remoteHistory(context, ref)).flatMap(({ fromId, toId, kind }) =>
    toId ? { from: fromId, to: toId, isForced: kind === 'forced', isOwn: false } : [],
  );
}

async function loggedMoves(
  { repository }: Context,
  { tracking }: RemoteBranch,
): Promise<(PastPush & { isOwn: boolean })[]> {
  const entries = await readReflog(repository, tracking, MOVES_SEARCHED);
  if (entries.length === 0) return [];
  // A clone logs nothing, so where the branch began shows only as the old side of the oldest entry.
  const first = await parseRevision(repository, `${tracking}@{${entries.length}}`);
  const moves = [];
  for (const [i, { id: to, message }] of entries.entries()) {
    const from = entries[i + 1]?.id ?? first;
    if (from !== to)
      moves.push({
        from,
        to,
        isOwn: message === 'update by push',
        isForced: from !== null && !(await isAncestor(repository, from, to)),
      });
  }
  return moves;
}
