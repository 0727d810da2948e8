import { isSameRepository } from '../../git/address.js';
import { isAncestor, parseRevision } from '../../git/history.js';
import type { ObjectId } from '../../git/names.js';
import { readReflog } from '../../git/reflog.js';
import { changesIn, splitRemoteRefKey } from '../../plan/state.js';
import type { Context } from '../../resolvers/context.js';
import { OperationHistory } from '../../resolvers/operations.js';
import { RefusalWithOffers } from '../../resolvers/questions.js';
import { remoteHistory } from '../../resolvers/remote-history.js';
import type { RemoteBranch } from '../../workspace/view/remotes.js';

export interface PastPush {
  /** Null where the push made the branch. */
  from: ObjectId | null;
  to: ObjectId;
  isForced: boolean;
}

type Move = PastPush & { isOwn: boolean };

const MOVES_SEARCHED = 50;

/**
 * The push that "undo the push" means: with `forced`, the newest force-push; else the user's own last push, or
 * failing that the last that was seen. Undefined where there is no record of one.
 */
export async function lastPush(
  context: Context,
  branch: RemoteBranch,
  forced?: boolean,
): Promise<PastPush | undefined> {
  const moves = await (context.draft.hosted ? recordedMoves : movesFromCheckout)(context, branch);
  if (forced) return moves.find(({ isForced }) => isForced);
  // A fetch that first sees a branch cannot tell how many pushes built it.
  const [newest] = moves;
  return moves.find(({ isOwn }) => isOwn) ?? (newest?.from ? newest : undefined);
}

async function recordedMoves(context: Context, { ref }: RemoteBranch): Promise<Move[]> {
  return (await remoteHistory(context, ref)).flatMap(({ fromId, toId, kind }) =>
    toId ? { from: fromId, to: toId, isForced: kind === 'forced', isOwn: false } : [],
  );
}

/** The remote-tracking reflog covers only the URL that is fetched from. Pushes to other URLs are found in the journal. */
async function movesFromCheckout(context: Context, branch: RemoteBranch): Promise<Move[]> {
  const { draft, repository } = context;
  const { remote, ref } = branch;
  const isCurrent = (url: string): boolean =>
    draft.remotes.pushTargets(remote).some((target) => isSameRepository(target.url, url));
  const history = new OperationHistory(context);
  const journalled = history.all.slice(0, MOVES_SEARCHED).flatMap((operation) =>
    changesIn(history.planOf(operation), 'remoteRefs').flatMap(({ key, from, to }) => {
      const { target, ref: name } = splitRemoteRefKey(key);
      return target && name === ref && to ? { number: operation.number, target, from, to } : [];
    }),
  );
  const isLogged = draft.remotes.tracksPushes(remote) && draft.remotes.storedAs(remote, ref);
  const logged = isLogged ? await loggedMoves(context, branch) : undefined;
  const own = logged?.find(({ isOwn }) => isOwn);
  const last = journalled.find(({ target, to }) => target.remote === remote && (!logged || to === own?.to));
  if (last && !journalled.some(({ number, target }) => number === last.number && isCurrent(target.url)))
    throw new RefusalWithOffers(
      `Your last push of that branch went to ${last.target.url}, and ${remote} leads elsewhere now.`,
      'I can take it back there.',
      [
        {
          label: `Undo operation ${last.number}`,
          instead: [{ name: 'undo_operation', args: { number: last.number } }],
        },
      ],
    );
  if (logged) return logged;
  const moves = [];
  for (const { target, from, to } of journalled)
    if (isCurrent(target.url))
      moves.push({ from, to, isOwn: true, isForced: from !== null && !(await isAncestor(repository, from, to)) });
  return moves;
}

async function loggedMoves({ repository }: Context, { tracking }: RemoteBranch): Promise<Move[]> {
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
