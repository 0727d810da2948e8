import type { Activity } from '../forge/forge.js';
import { type Commit, readCommit, readCommits } from '../git/commits.js';
import { isAncestor, listCommits, peel } from '../git/history.js';
import { isTag, type ObjectId, type RefName, shortId, shortName } from '../git/names.js';
import { fetchRemote, ONLY_WHAT_IS_ASKED } from '../git/network.js';
import type { Repository } from '../git/repository.js';
import type { RemoteMoveRow } from '../journal/remote-moves.js';
import { HOSTED_REMOTE } from '../plan/plan.js';
import { ago, counted, joined } from '../text/phrases.js';
import { Problem } from '../text/problem.js';
import type { Draft } from '../workspace/view/draft.js';
import { describeCommit } from './commits.js';
import type { Context } from './context.js';

/** A move on the remote, from our own record or from the host's. */
export type RemoteMove = Omit<RemoteMoveRow, 'id'> & { actor?: string | null };

export type RemoteHistoryContext = Pick<Context, 'draft' | 'repository' | 'journal' | 'forge' | 'network' | 'report'>;

const ACTIVITY_SPAN_MS = 90 * 86_400_000;
const MOST_COMMITS = 1000;

const activityAsked = new WeakMap<Draft, Map<RefName | undefined, Promise<Activity[]>>>();

/** What happened to one ref of a hosted clone, or to all, newest first. The host's record names people and fills the gaps in ours. */
export async function remoteHistory(context: RemoteHistoryContext, ref?: RefName): Promise<RemoteMove[]> {
  const recorded = context.journal.remoteMoves.of(ref);
  const fromHost = (await activityOf(context, ref)).map(({ from, to, isForced, at, ...rest }): RemoteMove => {
    const kind = !from ? 'created' : !to ? 'deleted' : isForced ? 'forced' : 'advanced';
    const same = recorded.find(({ ref, fromId, toId }) => ref === rest.ref && fromId === from && toId === to);
    return { ...rest, fromId: from, toId: to, kind, after: at, at, operation: same?.operation ?? null };
  });
  // We see only the change between two fetches, which the host may list as several moves.
  const isCoveredByHost = ({ ref, fromId, toId }: RemoteMove): boolean =>
    fromHost.some((move) => move.ref === ref && move.fromId === fromId) &&
    fromHost.some((move) => move.ref === ref && move.toId === toId);
  return [...fromHost, ...recorded.filter((move) => !isCoveredByHost(move))].sort((a, b) => b.at - a.at);
}

function activityOf({ draft, forge, report }: RemoteHistoryContext, ref: RefName | undefined): Promise<Activity[]> {
  if (!forge) return Promise.resolve([]);
  const asked = activityAsked.get(draft) ?? new Map<RefName | undefined, Promise<Activity[]>>();
  const activity =
    asked.get(ref) ??
    forge.activity({ ref, since: Date.now() - ACTIVITY_SPAN_MS }).catch((error: unknown) => {
      if (!(error instanceof Problem)) throw error;
      report.note(`I could not read GitHub's own record, so this is from mine alone. ${error.reason}`);
      return [];
    });
  activityAsked.set(draft, asked.set(ref, activity));
  return activity;
}

/** Whether we have a commit, or can still get it: a host may serve one by its id after no ref reaches it. */
export async function fetchIfMissing(
  { repository, network }: Pick<Context, 'repository' | 'network'>,
  id: ObjectId,
): Promise<boolean> {
  if (await repository.objects.info(id)) return true;
  const options = { ...network, flags: ONLY_WHAT_IS_ASKED, refspecs: [id] };
  return fetchRemote(repository, HOSTED_REMOTE, options).then(
    () => true,
    () => false,
  );
}

export const isLoss = ({ kind }: RemoteMove): boolean => kind === 'forced' || kind === 'deleted';

/** The force-pushes and deletions, newest first. Only a hosted clone keeps the remote's history. */
export async function remoteLosses(context: RemoteHistoryContext, ref?: RefName): Promise<RemoteMove[]> {
  return context.draft.hosted ? (await remoteHistory(context, ref)).filter(isLoss) : [];
}

/** "topic was force-pushed by lee, which took off 1a2b3c4 "Add logout"" */
export async function describeRemoteMove(
  repository: Repository,
  { ref, kind, fromId, toId, actor, operation }: RemoteMove,
): Promise<string> {
  const who = operation ? ` by my operation ${operation}` : actor ? ` by ${actor}` : '';
  const name = `${isTag(ref) ? 'the tag ' : ''}${shortName(ref)}`;
  const present = await Promise.all([fromId, toId].map((id) => !id || repository.objects.info(id)));
  const at = async (id: ObjectId | null): Promise<string> =>
    id && present.every(Boolean)
      ? describeCommit(await readCommit(repository, await peel(repository, id)))
      : shortId(id ?? '');
  const only = async (tip: ObjectId | null, not: ObjectId | null): Promise<Commit[]> =>
    present.every(Boolean)
      ? readCommits(repository, await listCommits(repository, { from: [tip], not: [not], limit: MOST_COMMITS }))
      : [];
  const named = (commits: Commit[]): string =>
    commits.length > 3
      ? `${counted(commits.length, 'commit')}, the newest ${describeCommit(commits[0] as Commit)}`
      : joined(commits.map(describeCommit));

  if (kind === 'created') return `${name} was made${who}, at ${await at(toId)}`;
  if (kind === 'deleted') return `${name} was deleted${who}; it was at ${await at(fromId)}`;
  const [lost, gained] = [await only(fromId, toId), await only(toId, fromId)];
  const effects = [
    ...(lost.length > 0 ? [`took off ${named(lost)}`] : []),
    ...(gained.length > 0 ? [`added ${named(gained)}`] : []),
  ];
  const effect =
    effects.length > 0 ? `, which ${effects.join(', and ')}` : `, from ${await at(fromId)} to ${await at(toId)}`;
  return `${name} was ${kind === 'forced' ? 'force-pushed' : 'pushed to'}${who}${effect}`;
}

/** A time or a span, since our own record has only the fetches on either side of a move. */
export function whenItMoved({ after, at }: RemoteMove): string {
  const [earliest, latest] = [ago(after / 1000), ago(at / 1000)];
  return earliest === latest ? latest : `between ${earliest} and ${latest.replace('just now', 'now')}`;
}

/**
 * Where a ref stood at a time: `id` is null if it did not exist, and `doubt` is a move that may have come just before
 * or just after. Undefined for a time before the record begins.
 */
export async function remotePositionAt(
  context: RemoteHistoryContext,
  ref: RefName,
  time: number,
): Promise<{ id: ObjectId | null; doubt?: RemoteMove } | undefined> {
  const moves = await remoteHistory(context, ref);
  const firstAt = context.journal.remoteMoves.lastSnapshot()?.firstAt ?? Infinity;
  if (time < firstAt && !moves.some(({ at }) => at <= time)) return undefined;
  const next = moves.findLast(({ at }) => at > time);
  return next
    ? { id: next.fromId, doubt: next.after < time ? next : undefined }
    : { id: context.draft.originalRefs.get(ref) ?? null };
}

/** Whether a move gives a branch back what a force-push or a deletion took from it. */
export async function restoresLostCommits(
  context: RemoteHistoryContext,
  { name, from, to }: { name: RefName; from: ObjectId | null; to: ObjectId | null },
): Promise<boolean> {
  const { repository } = context;
  if (!to) return false;
  for (const { fromId } of await remoteLosses(context, name)) {
    if (!fromId || !(await repository.objects.info(fromId))) continue;
    if ((await isAncestor(repository, fromId, to)) && !(from && (await isAncestor(repository, fromId, from))))
      return true;
  }
  return false;
}
