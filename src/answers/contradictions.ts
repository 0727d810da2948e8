import { joined } from '../text/phrases.js';
import { Refusal } from '../text/problem.js';

/** Refuses where more than one of these arguments is given. Each key names its argument in words. */
export function requireAtMostOne(args: Record<string, unknown>): void {
  const given = Object.keys(args).filter((words) => args[words]);
  if (given.length > 1) throw new Refusal(`I cannot combine ${joined(given)}.`, 'Ask for one of them at a time.');
}
