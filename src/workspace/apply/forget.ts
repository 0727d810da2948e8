import type { RefName } from '../../git/names.js';
import { listRefs, updateRefs } from '../../git/refs.js';
import { changesNothing } from '../../plan/state.js';
import { journalPlan, listPins, type PinSet } from '../pinned.js';
import type { LockedWorkspace } from './locked-workspace.js';
import { SEEN_PINS } from './pins.js';

const DAY_MS = 86_400_000;
const GC_TIMEOUT_MS = 60 * 60_000;

function unpin({ repository }: LockedWorkspace, pins: readonly RefName[]): Promise<void> {
  return updateRefs(
    repository,
    pins.map((name) => ({ name, to: null })),
    'mulligan: forget',
  );
}

/** The pins of these operations of the journal, and none that an earlier journal made under the same numbers. */
export async function pinsOf(
  workspace: Pick<LockedWorkspace, 'repository' | 'journal'>,
  numbers: readonly number[],
): Promise<RefName[]> {
  return (await listPins(workspace, numbers)).flatMap(({ isInJournal, pins }) => (isInJournal ? [...pins.keys()] : []));
}

async function forgetOperations(workspace: LockedWorkspace, numbers: readonly number[]): Promise<void> {
  // Pins first: an entry without its pins says so when undone, but a pin without its entry would never expire.
  await unpin(workspace, await pinsOf(workspace, numbers));
  workspace.journal.operations.erase(numbers);
}

async function forgetBefore(workspace: LockedWorkspace, time: number): Promise<void> {
  const { journal, repository } = workspace;
  await forgetOperations(workspace, journal.operations.numbersBefore(time));
  journal.eraseBefore(time);
  const needed = new Set(journal.remoteMoves.of().map(({ fromId }) => `${SEEN_PINS}${fromId}`));
  const seen = [...(await listRefs(repository, [SEEN_PINS])).ids.keys()];
  await unpin(
    workspace,
    seen.filter((pin) => !needed.has(pin)),
  );
}

/** Earlier journals' pins go too, as nothing else removes them. An operation that is being applied keeps what it needs. */
async function forgetAll(workspace: LockedWorkspace): Promise<void> {
  await forgetBefore(workspace, Date.now() + 1);
  const isNeeded = ({ number }: PinSet): boolean => {
    const plan = journalPlan(workspace, number);
    return plan !== undefined && !changesNothing(plan);
  };
  await unpin(
    workspace,
    (await listPins(workspace)).flatMap((set) => (isNeeded(set) ? [] : [...set.pins.keys()])),
  );
}

/** Erases operations, as after a leaked secret. Objects are pruned only in a hosted clone: a checkout is the user's. */
export async function forgetOnRequest(workspace: LockedWorkspace, what: readonly number[] | 'all'): Promise<void> {
  await (what === 'all' ? forgetAll(workspace) : forgetOperations(workspace, what));
  if (!workspace.hosted) return;
  await workspace.repository.run(['reflog', 'expire', '--expire=now', '--all']);
  await workspace.repository.run(['gc', '--quiet', '--prune=now'], { timeoutMs: GC_TIMEOUT_MS });
}

/** True a day after the oldest record has expired, so that old records are erased at most once a day. */
export function isDueForExpiry({ journal }: Pick<LockedWorkspace, 'journal'>, keepDays: number): boolean {
  return (journal.oldestRecord() ?? Infinity) < Date.now() - (keepDays + 1) * DAY_MS;
}

export function forgetExpired(workspace: LockedWorkspace, keepDays: number): Promise<void> {
  return forgetBefore(workspace, Date.now() - keepDays * DAY_MS);
}
