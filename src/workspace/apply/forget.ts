import type { RefName } from '../../git/names.js';
import { listRefs, updateRefs } from '../../git/refs.js';
import { changesNothing } from '../../plan/state.js';
import { journalPlan, listPins, type PinSet } from '../pinned.js';
import { SEEN_PINS } from './pins.js';
import type { Site } from './site.js';

const DAY_MS = 86_400_000;
const GC_TIMEOUT_MS = 60 * 60_000;

function unpin({ repository }: Site, pins: readonly RefName[]): Promise<void> {
  return updateRefs(
    repository,
    pins.map((name) => ({ name, to: null })),
    'mulligan: forget',
  );
}

/** The pins of these operations of the journal, and none that an earlier journal made under the same numbers. */
export async function pinsOf(
  site: Pick<Site, 'repository' | 'journal'>,
  numbers: readonly number[],
): Promise<RefName[]> {
  return (await listPins(site, numbers)).flatMap(({ isInJournal, pins }) => (isInJournal ? [...pins.keys()] : []));
}

async function forgetOperations(site: Site, numbers: readonly number[]): Promise<void> {
  // Pins first: an entry without its pins says so when undone, but a pin without its entry would never expire.
  await unpin(site, await pinsOf(site, numbers));
  site.journal.operations.erase(numbers);
}

async function forgetBefore(site: Site, time: number): Promise<void> {
  const { journal, repository } = site;
  await forgetOperations(site, journal.operations.numbersBefore(time));
  journal.eraseBefore(time);
  const needed = new Set(journal.remoteMoves.of().map(({ fromId }) => `${SEEN_PINS}${fromId}`));
  const seen = [...(await listRefs(repository, [SEEN_PINS])).ids.keys()];
  await unpin(
    site,
    seen.filter((pin) => !needed.has(pin)),
  );
}

/** Earlier journals' pins go too, as nothing else removes them. An operation that is being applied keeps what it needs. */
async function forgetAll(site: Site): Promise<void> {
  await forgetBefore(site, Date.now() + 1);
  const isNeeded = ({ number }: PinSet): boolean => {
    const plan = journalPlan(site, number);
    return plan !== undefined && !changesNothing(plan);
  };
  await unpin(
    site,
    (await listPins(site)).flatMap((set) => (isNeeded(set) ? [] : [...set.pins.keys()])),
  );
}

/** For a leaked secret. A hosted clone is ours, so there the objects are deleted too; a checkout's are the user's to collect. */
export async function forgetOnRequest(site: Site, what: readonly number[] | 'all'): Promise<void> {
  await (what === 'all' ? forgetAll(site) : forgetOperations(site, what));
  if (!site.hosted) return;
  await site.repository.run(['reflog', 'expire', '--expire=now', '--all']);
  await site.repository.run(['gc', '--quiet', '--prune=now'], { timeoutMs: GC_TIMEOUT_MS });
}

/** True a day after the oldest record has expired, so that clearing up happens at most daily. */
export function isDueForExpiry({ journal }: Pick<Site, 'journal'>, keepDays: number): boolean {
  return (journal.oldestRecord() ?? Infinity) < Date.now() - (keepDays + 1) * DAY_MS;
}

export function forgetExpired(site: Site, keepDays: number): Promise<void> {
  return forgetBefore(site, Date.now() - keepDays * DAY_MS);
}
