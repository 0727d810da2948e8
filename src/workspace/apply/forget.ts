import { listRefs, updateRefs } from '../../git/refs.js';
import { PINS } from './pins.js';
import type { Site } from './site.js';

/** Drops the pins of these operations and erases them from the journal. */
export async function forgetOperations({ repository, journal }: Site, numbers: readonly number[]): Promise<void> {
  const forgotten = new Set(numbers.map(String));
  const pins = [...(await listRefs(repository, [PINS])).ids.keys()].filter((pin) =>
    forgotten.has(pin.slice(PINS.length).split('/')[0] ?? ''),
  );
  // Pins first: an entry without its pins says so when undone, but a pin without its entry would stay for ever.
  await updateRefs(
    repository,
    pins.map((name) => ({ name, to: null })),
    'mulligan: forget',
  );
  journal.operations.erase(numbers);
}
