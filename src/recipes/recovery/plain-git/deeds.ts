import { readCommit } from '../../../git/commits.js';
import { branchRef, type ObjectId } from '../../../git/names.js';
import { readReflog } from '../../../git/reflog.js';
import type { Intent } from '../../../language/intent.js';
import { type Branch, branchOf, branchToChange } from '../../../resolvers/branches.js';
import type { Context } from '../../../resolvers/context.js';
import { type Move, placeLeft, readMoves } from '../../../resolvers/moves.js';
import type { Operation } from '../../../resolvers/operations.js';
import { fromOrigHead, lastMerge } from './without-reflog.js';

export type Kind = NonNullable<Intent['operation']>;

/** Something done with plain git that can be taken back. */
export interface Deed extends Omit<Move, 'kind' | 'from'> {
  kind: Kind;
  from: ObjectId;
  line: Branch;
  /** The log it stands in, cut in two at it. */
  newer: readonly Move[];
  older: readonly Move[];
}

const BRANCHES_SEARCHED = 5;

/** What plain git did and is still in effect, newest first: of one kind, or with none, everything. */
export async function findDeeds(context: Context, kind: Kind | undefined): Promise<Deed[]> {
  const { draft, intent, repository } = context;
  if (draft.hosted)
    return kind === 'merge' ? lastMerge(context, await branchToChange(context, context.intent.branch)) : [];
  const line = await branchToChange(context, context.intent.branch);
  const headLog = await readMoves(repository, 'HEAD');
  const inPlace = line.checkedOut ? await deedsInPlace(context, line, headLog, kind) : [];
  if (kind === 'checkout' || kind === 'stash') return inPlace;

  const log = line.ref ? await readMoves(repository, line.ref) : sinceDetached(headLog);
  const found = [...inPlace, ...(await deedsOn(context, line, { log, headLog }, kind))];
  if (found.length > 0) return found;
  // They may have moved on to another branch before noticing.
  const visited = new Set(kind && !intent.branch ? headLog.flatMap((move) => placeLeft(move) ?? []) : []);
  const others = [...visited].map(branchRef).filter((ref) => ref !== line.ref && draft.refs.has(ref));
  for (const ref of others.slice(0, BRANCHES_SEARCHED)) {
    const logs = { log: await readMoves(repository, ref), headLog };
    const elsewhere = await deedsOn(context, branchOf(draft, ref), logs, kind);
    if (elsewhere.length > 0) return elsewhere;
  }
  const merge =
    kind === 'merge' && !log.some((move) => /^(merge|pull)$/.test(move.kind)) ? await lastMerge(context, line) : [];
  return merge.length > 0 || log.some(({ from }) => from) ? merge : fromOrigHead(context, line, kind);
}

/** Whether it came after the bot's operation. The log's order decides where it can, since its times are whole seconds. */
export function isSince({ newer, older, time }: Deed, { summary, at }: Operation): boolean {
  const isIt = ({ kind, message }: Move): boolean => kind === 'bot' && `mulligan: ${summary}`.startsWith(message);
  if (newer.some(isIt)) return false;
  return older.some((move) => isIt(move) && move.time >= Math.floor(at / 1000) - 1) || time > at / 1000;
}

function sinceDetached(headLog: readonly Move[]): Move[] {
  const arrival = headLog.findIndex(({ kind }) => kind === 'checkout');
  return headLog.slice(0, arrival < 0 ? undefined : arrival);
}

function asDeed(line: Branch, log: readonly Move[], at: number, kind: Kind): Deed[] {
  const move = log[at];
  return move?.from
    ? [{ ...move, kind, from: move.from, line, newer: log.slice(0, at), older: log.slice(at + 1) }]
    : [];
}

/** Checkouts, stashes and resets to HEAD move no branch, so only HEAD's log has them. */
async function deedsInPlace(
  context: Context,
  line: Branch,
  log: readonly Move[],
  kind: Kind | undefined,
): Promise<Deed[]> {
  const [stash] = await readReflog(context.repository, 'refs/stash', 1);
  if (kind === 'stash') {
    if (!stash || !line.tip) return [];
    const move = { kind: 'other' as const, ...stash, from: line.tip, to: line.tip, words: 'stashed' };
    return asDeed(line, [move], 0, 'stash');
  }
  if (kind === 'checkout') {
    const at = log.findIndex((move) => move.kind === 'checkout');
    return asDeed(line, log, at, 'checkout');
  }
  const [newest] = log;
  if (newest?.kind === 'checkout') return kind ? [] : asDeed(line, log, 0, 'checkout');
  if (newest?.kind !== 'reset' || newest.from !== newest.to) return [];
  // `git stash` ends in a reset of its own.
  const isStash = stash && Math.abs(stash.time - newest.time) <= 1;
  if (isStash) return kind ? [] : asDeed(line, log, 0, 'stash');
  return !kind || kind === 'reset' ? asDeed(line, log, 0, 'reset') : [];
}

async function deedsOn(
  context: Context,
  line: Branch,
  { log, headLog }: Record<'log' | 'headLog', readonly Move[]>,
  kind: Kind | undefined,
): Promise<Deed[]> {
  const undone = undoneMoves(log, kind !== undefined);
  const deeds = log.flatMap((move, at) => {
    const own = kindOf(move, headLog);
    return own && move.from !== move.to && !undone.has(move) ? asDeed(line, log, at, own) : [];
  });
  if (kind === 'squash') return squashes(context, deeds);
  const exact = deeds.filter((deed) => !kind || deed.kind === kind || ALSO_COUNTS[kind]?.test(deed.message));
  // A pull that only fast-forwards is a merge too, but few would call it one while there is a real one.
  return exact.length === 0 && kind === 'merge' ? deeds.filter((deed) => deed.kind === 'pull') : exact;
}

const ALSO_COUNTS: Partial<Record<Kind, RegExp>> = {
  merge: /^pull[^:]*: Merge made/,
  rebase: /^(pull|rebase)[^:]*\((start|finish)\)/,
  pull: /^commit \(merge\): Merge branch '.*' of /,
};

function kindOf({ kind, message, to }: Move, headLog: readonly Move[]): Kind | undefined {
  if (kind === 'bot') {
    // What plain git began and the bot finished is whole only here.
    const finished = /^mulligan: finish the (rebase|merge|cherry-pick|revert) /.exec(message)?.[1];
    return finished?.replace('-', '_') as Kind | undefined;
  }
  // A pull that stopped at a conflict is logged on the branch as the rebase that finished it.
  if (
    kind === 'rebase' &&
    headLog.some((move) => move.kind === 'pull' && move.to === to && move.message.includes('(start)'))
  )
    return 'pull';
  return kind === 'other' ? undefined : kind;
}

/** The moves that the bot has taken back and, with `orReset`, those that a later reset went back past. */
function undoneMoves(log: readonly Move[], orReset: boolean): Set<Move> {
  const undone = new Set<Move>();
  for (const [at, move] of log.entries()) {
    if (undone.has(move) || !(move.kind === 'bot' || (orReset && move.kind === 'reset'))) continue;
    const older = log.slice(at + 1);
    const back = move.from === move.to ? -1 : older.findIndex(({ from }) => from === move.to);
    for (const covered of older.slice(0, back + 1)) undone.add(covered);
    // Where later commits were carried along, the branch is not back at the same id, but the message names it.
    const named = /^mulligan: undo the .*?, back to ([0-9a-f]{7})/.exec(move.message)?.[1];
    const carried = back < 0 && named && older.find(({ from }) => from?.startsWith(named));
    if (carried) undone.add(carried);
  }
  return undone;
}

/** People squash with a rebase, with `merge --squash`, or with a soft reset and a commit of the same content. */
async function squashes({ repository }: Context, deeds: readonly Deed[]): Promise<Deed[]> {
  for (const [at, deed] of deeds.entries()) {
    const reset = deed.kind === 'commit' && deeds[at + 1]?.kind === 'reset' ? deeds[at + 1] : undefined;
    if (deed.message.startsWith('commit: Squashed')) return [deed];
    if (!reset && deed.kind !== 'rebase') continue;
    const from = reset?.from ?? deed.from;
    const [before, after] = [await readCommit(repository, from), await readCommit(repository, deed.to)];
    if (before.tree === after.tree) return [{ ...deed, kind: 'squash', from }];
  }
  return deeds.filter(({ kind }) => kind === 'rebase');
}
