import { listRefs, updateRefs } from '../../git/refs.js';
import { PINS, SEEN_PINS } from './pins.js';
import type { Site } from './site.js';

const DAY_MS = 86_400_000;
const GC_TIMEOUT_MS = 60 * 60_000;

async function unpin({ repository }: Site, isDropped: (pin: string) => boolean): Promise<void> {
  const pins = [...(await listRefs(repository, [PINS])).ids.keys()].filter(isDropped);
  await updateRefs(
    repository,
    pins.map((name) => ({ name, to: null })),
    'mulligan: forget',
  );
}

async function forgetOperations(site: Site, numbers: readonly number[]): Promise<void> {
  const forgotten = new Set(numbers.map(String));
  // Pins first: an entry without its pins says so when undone, but a pin without its entry would stay for ever.
  await unpin(site, (pin) => forgotten.has(pin.slice(PINS.length).split('/')[0] ?? ''));
  site.journal.operations.erase(numbers);
}

async function forgetBefore(site: Site, time: number): Promise<void> {
  const { journal } = site;
  await forgetOperations(site, journal.operations.numbersBefore(time));
  journal.eraseBefore(time);
  const needed = new Set(journal.remoteMoves.of().map(({ fromId }) => `${SEEN_PINS}${fromId}`));
  await unpin(site, (pin) => pin.startsWith(SEEN_PINS) && !needed.has(pin));
}

/** For a leaked secret. A hosted clone is ours, so there the objects are deleted too; a checkout's are the user's to collect. */
export async function forgetOnRequest(site: Site, what: readonly number[] | 'all'): Promise<void> {
  await (what === 'all' ? forgetBefore(site, Date.now() + 1) : forgetOperations(site, what));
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
