import type { Context } from '../../../resolvers/context.js';

/**
 * Tests whether Mulligan was answering a request at some point in a span, in milliseconds. Objects made then are taken
 * for the leftovers of a preview that was not approved, and not for the user's work.
 */
export function botActivityTest({ journal }: Context): (earliest: number, latest?: number) => boolean {
  const spans = journal.events.busySpells();
  return (earliest, latest = earliest) => spans.some(({ from, to }) => latest >= from && earliest <= to);
}
