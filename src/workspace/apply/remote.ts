import { Config } from '../../git/config.js';
import { isAncestor } from '../../git/history.js';
import { type ObjectId, shortName } from '../../git/names.js';
import { fetchRemote, listRemote, ONLY_WHAT_IS_ASKED, pushAtomically } from '../../git/network.js';
import { listRefs, updateRefs } from '../../git/refs.js';
import { type PushTarget, pushTargets } from '../../git/remote-urls.js';
import type { Repository } from '../../git/repository.js';
import { type RefMove, refMoves } from '../../plan/plan.js';
import { changesIn, splitRemoteRefKey, type Transition } from '../../plan/state.js';
import { causeOf, Refusal } from '../../text/problem.js';
import { Remotes } from '../view/remotes.js';
import { describeMove } from './checks.js';
import type { LockedWorkspace } from './locked-workspace.js';
import { runPrePush } from './pre-push.js';

export interface Push {
  remote: string;
  moves: RefMove[];
  transition: Transition;
}

/** The part of a push that goes to one URL, and is atomic. */
interface UrlPush {
  target: PushTarget;
  moves: RefMove[];
}

export function pushOf(transition: Transition, hosted: boolean): Push | undefined {
  const moves = refMoves(transition, hosted).filter(({ remote }) => remote);
  const remote = moves[0]?.remote;
  // An undo may push to URLs that their remote no longer has. Those have no remote name, and do not count here.
  const named = changesIn(transition, 'remoteRefs')
    .map(({ key }) => splitRemoteRefKey(key))
    .filter(({ target }) => !target || target.remote);
  if (new Set(named.map((slot) => slot.remote)).size > 1) {
    throw new Refusal(
      'Two remotes cannot be changed as one, and I will not risk half a change.',
      'Ask for one remote at a time.',
    );
  }
  return remote ? { remote, moves, transition } : undefined;
}

/** Splits a push by URL. The push to the first URL decides whether the operation happens. */
async function pushesByUrl(
  { repository }: LockedWorkspace,
  { remote, moves, transition }: Push,
): Promise<[UrlPush, ...UrlPush[]]> {
  const byUrl = new Map<string, UrlPush>();
  for (const { key, from, to } of changesIn(transition, 'remoteRefs')) {
    const { target, ref } = splitRemoteRefKey(key);
    if (!target) continue;
    const urlPush = byUrl.get(target.url) ?? { target, moves: [] };
    urlPush.moves.push({ name: ref, from, to });
    byUrl.set(target.url, urlPush);
  }
  // A hosted plan names no URL, and neither does one of release 0.1.0.
  const pushes =
    byUrl.size > 0
      ? [...byUrl.values()]
      : pushTargets(await Config.read(repository), remote).map((target) => ({ target, moves }));
  return pushes as [UrlPush, ...UrlPush[]];
}

export async function sendPush(workspace: LockedWorkspace, push: Push): Promise<void> {
  const [first, ...others] = await pushesByUrl(workspace, push);
  await pushToUrl(workspace, push, first);
  await pushToOtherUrls(workspace, push, first, others);
}

async function pushToUrl(
  { repository, network, hosted }: LockedWorkspace,
  push: Push,
  { target, moves }: UrlPush,
): Promise<void> {
  if (!hosted) await runPrePush(repository, target, moves, push.transition.after);
  await pushAtomically(repository, target, moves, network);
}

/** As in git, a URL that fails neither stops the next nor takes back what the first has. */
async function pushToOtherUrls(
  workspace: LockedWorkspace,
  push: Push,
  first: UrlPush,
  others: readonly UrlPush[],
): Promise<void> {
  const failures: string[] = [];
  for (const urlPush of others)
    await pushToUrl(workspace, push, urlPush).catch((error: unknown) => {
      failures.push(`The push reached ${first.target.url}, but failed at ${urlPush.target.url}\n${causeOf(error)}`);
    });
  if (failures.length > 0)
    workspace.notices.set('missed URLs', `${failures.join('\n')}\nOnce that is fixed, push again.`);
}

async function positionsOnRemote(
  { repository, network }: LockedWorkspace,
  { target, moves }: UrlPush,
): Promise<(RefMove & { now: ObjectId | null })[]> {
  const { ids } = await listRemote(
    repository,
    target,
    moves.map(({ name }) => name),
    network,
  );
  return moves.map((move) => ({ ...move, now: ids.get(move.name) ?? null }));
}

/** What others have done to the refs that a push expected to find unmoved. */
export async function driftOnRemote(workspace: LockedWorkspace, push: Push): Promise<string[]> {
  const [first] = await pushesByUrl(workspace, push);
  const drifted = (await positionsOnRemote(workspace, first)).filter(({ from, now }) => now !== from);
  return drifted.map(({ name, from, now }) => describeMove(`${push.remote}/${shortName(name)}`, from, now));
}

/** Settles a push whose answer was lost, by asking the remote. True if it arrived; any further URLs then get it too. */
export async function confirmPush(workspace: LockedWorkspace, push: Push, { exactly = false } = {}): Promise<boolean> {
  const [first, ...others] = await pushesByUrl(workspace, push);
  // After a refusal, only every ref at its very target shows that the push, and nobody else's, went through.
  const hasLanded = exactly
    ? (await positionsOnRemote(workspace, first)).every(({ now, to }) => now === to)
    : await pushArrived(workspace, first);
  if (!hasLanded) return false;
  if (!workspace.hosted) await moveTrackingRefs(workspace, first);
  await pushToOtherUrls(workspace, push, first, others);
  return true;
}

/** Git updates remote-tracking refs after a push, but not when the remote's answer was lost. */
async function moveTrackingRefs({ repository }: LockedWorkspace, { target, moves }: UrlPush): Promise<void> {
  const [refs, config] = await Promise.all([listRefs(repository, ['refs/remotes']), Config.read(repository)]);
  const { remote, url } = target;
  const remotes = new Remotes(refs, config, null);
  if (!remote || !remotes.pushTargets(remote).some((now) => now.url === url)) return;
  const behind = moves.flatMap(({ name: ref, from, to }) => {
    const name = remotes.storedAs(remote, ref);
    return name && (refs.ids.get(name) ?? null) === from ? { name, from, to } : [];
  });
  await updateRefs(repository, behind, 'update by push');
}

/** The push was atomic, so any one ref can tell. */
async function pushArrived(workspace: LockedWorkspace, urlPush: UrlPush): Promise<boolean> {
  const { repository, network } = workspace;
  for (const move of await positionsOnRemote(workspace, urlPush)) {
    const { name, from, to, now } = move;
    if (now && to && now !== from && !(await repository.objects.info(now)))
      await fetchRemote(repository, urlPush.target, { ...network, flags: ONLY_WHAT_IS_ASKED, refspecs: [name] });
    if (await hasArrived(repository, move, now)) return true;
  }
  return false;
}

/** Whether a ref that is at `now` on the remote has made this move. */
export async function hasArrived(
  repository: Repository,
  { from, to }: RefMove,
  now: ObjectId | null,
): Promise<boolean> {
  if (now === to) return true;
  // We have all of `now`'s history, so if we lack `to`, it is not in that history.
  if (now === from || !now || !to || !(await repository.objects.info(to))) return false;
  // Someone has pushed since: on top of what we sent, or of what was there before.
  const wentBack = from && (await repository.objects.info(from)) && (await isAncestor(repository, to, from));
  if (wentBack && (await isAncestor(repository, from, now))) return false;
  return isAncestor(repository, to, now);
}
