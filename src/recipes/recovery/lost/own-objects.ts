import type { Context } from '../../../resolvers/context.js';

/**
 * A preview writes real objects, and leaves them unreachable when it is not approved. They were never the user's work,
 * and are known by having been made while the bot was answering. Times are in milliseconds.
 */
export function whileBotWasBusy({ journal }: Context): (earliest: number, latest?: number) => boolean {
  const spells = journal.events.busySpells();
  return (earliest, latest = earliest) => spells.some(({ from, to }) => latest >= from && earliest <= to);
}
