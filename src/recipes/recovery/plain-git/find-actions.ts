import { readCommit } from '../../../git/commits.js';
import { branchRef } from '../../../git/names.js';
import { readReflog } from '../../../git/reflog.js';
import { type Branch, branchOf, branchToChange } from '../../../resolvers/branches.js';
import type { Context } from '../../../resolvers/context.js';
import { type Move, readMoves, switchedFrom } from '../../../resolvers/moves.js';
import type { Operation } from '../../../resolvers/operations.js';
import { finishedByMulligan, undoneBackTo } from '../../../resolvers/own-reflog.js';
import type { ActionFilter, ActionKind, GitAction } from './action.js';
import { fromOrigHead, lastMerge } from './without-reflog.js';

const BRANCHES_SEARCHED = 5;

/** What plain git did that has not been undone, newest first. */
export async function findGitActions(
  context: Context,
  { kind, branch: branchName }: ActionFilter,
): Promise<GitAction[]> {
  const { draft, repository } = context;
  // Without a checkout there is no reflog of the user's, and only a merge shows in the history itself.
  if (!draft.workingCopy) return kind === 'merge' ? lastMerge(context, await branchToChange(context, branchName)) : [];
  const branch = await branchToChange(context, branchName);
  const headMoves = await readMoves(repository, 'HEAD');
  const onHead = branch.checkedOut ? await actionsOnHead(context, branch, headMoves, kind) : [];
  if (kind === 'checkout' || kind === 'stash') return onHead;

  const log = branch.ref ? await readMoves(repository, branch.ref) : sinceDetached(headMoves);
  const found = [...onHead, ...(await actionsOnBranch(context, branch, { log, headMoves }, kind))];
  if (found.length > 0) return found;
  // The user may have switched branches before noticing the mistake.
  const visited = new Set(kind && !branchName ? headMoves.flatMap((move) => switchedFrom(move) ?? []) : []);
  const others = [...visited].map(branchRef).filter((ref) => ref !== branch.ref && draft.refs.has(ref));
  for (const ref of others.slice(0, BRANCHES_SEARCHED)) {
    const logs = { log: await readMoves(repository, ref), headMoves };
    const elsewhere = await actionsOnBranch(context, branchOf(draft, ref), logs, kind);
    if (elsewhere.length > 0) return elsewhere;
  }
  const merge =
    kind === 'merge' && !log.some((move) => /^(merge|pull)$/.test(move.kind)) ? await lastMerge(context, branch) : [];
  return merge.length > 0 || log.some(({ from }) => from) ? merge : fromOrigHead(context, branch, kind);
}

/** Whether the action came after Mulligan's operation. Reflog times are whole seconds, so its order decides where it can. */
export function isAfter({ newer, older, time }: GitAction, { summary, at }: Operation): boolean {
  const isOperation = ({ kind, message }: Move): boolean =>
    kind === 'bot' && `mulligan: ${summary}`.startsWith(message);
  if (newer.some(isOperation)) return false;
  return older.some((move) => isOperation(move) && move.time >= Math.floor(at / 1000) - 1) || time > at / 1000;
}

function sinceDetached(headMoves: readonly Move[]): Move[] {
  const arrival = headMoves.findIndex(({ kind }) => kind === 'checkout');
  return headMoves.slice(0, arrival < 0 ? undefined : arrival);
}

function actionAt(branch: Branch, log: readonly Move[], at: number, kind: ActionKind): GitAction[] {
  const move = log[at];
  return move?.from
    ? [{ ...move, kind, from: move.from, branch, newer: log.slice(0, at), older: log.slice(at + 1) }]
    : [];
}

/** Checkouts, stashes and resets to HEAD move no branch, so only HEAD's reflog has them. */
async function actionsOnHead(
  context: Context,
  branch: Branch,
  log: readonly Move[],
  kind: ActionKind | undefined,
): Promise<GitAction[]> {
  const [stash] = await readReflog(context.repository, 'refs/stash', 1);
  if (kind === 'stash') {
    if (!stash || !branch.tip) return [];
    const move = { kind: 'other' as const, ...stash, from: branch.tip, to: branch.tip, words: 'stashed', count: 1 };
    return actionAt(branch, [move], 0, 'stash');
  }
  if (kind === 'checkout') {
    const at = log.findIndex((move) => move.kind === 'checkout');
    return actionAt(branch, log, at, 'checkout');
  }
  const [newest] = log;
  if (newest?.kind === 'checkout') return kind ? [] : actionAt(branch, log, 0, 'checkout');
  if (newest?.kind !== 'reset' || newest.from !== newest.to) return [];
  // `git stash` ends in a reset of its own.
  const isStash = stash && Math.abs(stash.time - newest.time) <= 1;
  if (isStash) return kind ? [] : actionAt(branch, log, 0, 'stash');
  return !kind || kind === 'reset' ? actionAt(branch, log, 0, 'reset') : [];
}

async function actionsOnBranch(
  context: Context,
  branch: Branch,
  { log, headMoves }: Record<'log' | 'headMoves', readonly Move[]>,
  kind: ActionKind | undefined,
): Promise<GitAction[]> {
  const undone = undoneMoves(log, kind !== undefined);
  const actions = log.flatMap((move, at) => {
    const own = kindOf(move, headMoves);
    return own && move.from !== move.to && !undone.has(move) ? actionAt(branch, log, at, own) : [];
  });
  if (kind === 'squash') return squashes(context, actions);
  const exact = actions.filter((action) => !kind || action.kind === kind || ALSO_COUNTS[kind]?.test(action.message));
  // A pull that only fast-forwards is a merge too, but few would call it one while there is a real one.
  return exact.length === 0 && kind === 'merge' ? actions.filter((action) => action.kind === 'pull') : exact;
}

/** Reflog messages of another command that count as this kind too, such as a pull that merged. */
const ALSO_COUNTS: Partial<Record<ActionKind, RegExp>> = {
  merge: /^pull[^:]*: Merge made/,
  rebase: /^(pull|rebase)[^:]*\((start|finish)\)/,
  pull: /^commit \(merge\): Merge branch '.*' of /,
};

function kindOf({ kind, message, to }: Move, headMoves: readonly Move[]): ActionKind | undefined {
  // If plain git began it and Mulligan finished it, only this entry spans all of it.
  if (kind === 'bot') return finishedByMulligan(message);
  // A pull that stopped at a conflict is logged on the branch as the rebase that finished it.
  if (
    kind === 'rebase' &&
    headMoves.some((move) => move.kind === 'pull' && move.to === to && move.message.includes('(start)'))
  )
    return 'pull';
  return kind === 'other' ? undefined : kind;
}

/** The moves that Mulligan has undone and, with `orReset`, those that a later reset went back past. */
function undoneMoves(log: readonly Move[], orReset: boolean): Set<Move> {
  const undone = new Set<Move>();
  for (const [at, move] of log.entries()) {
    if (undone.has(move) || !(move.kind === 'bot' || (orReset && move.kind === 'reset'))) continue;
    const older = log.slice(at + 1);
    const back = move.from === move.to ? -1 : older.findIndex(({ from }) => from === move.to);
    for (const covered of older.slice(0, back + 1)) undone.add(covered);
    // An undo that carried later commits along ends at another id, but its message names the one that it went back to.
    const named = undoneBackTo(move.message);
    const carried = back < 0 && named && older.find(({ from }) => from?.startsWith(named));
    if (carried) undone.add(carried);
  }
  return undone;
}

/** People squash with a rebase, with `merge --squash`, or with a soft reset and a commit of the same content. */
async function squashes({ repository }: Context, actions: readonly GitAction[]): Promise<GitAction[]> {
  for (const [at, action] of actions.entries()) {
    const reset = action.kind === 'commit' && actions[at + 1]?.kind === 'reset' ? actions[at + 1] : undefined;
    if (action.message.startsWith('commit: Squashed')) return [action];
    if (!reset && action.kind !== 'rebase') continue;
    const from = reset?.from ?? action.from;
    const [before, after] = [await readCommit(repository, from), await readCommit(repository, action.to)];
    if (before.tree === after.tree) return [{ ...action, kind: 'squash', from }];
  }
  return actions.filter(({ kind }) => kind === 'rebase');
}
