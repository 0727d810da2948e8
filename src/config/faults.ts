import { counted } from '../text/phrases.js';
import { Problem } from '../text/problem.js';

/** Something wrong at one key of the config. */
export interface Fault {
  path: readonly PropertyKey[];
  /** What is wrong, and how to fix it. */
  message: string;
}

/** Every fault at once, a line each, so that one round of editing is enough. */
export function problemOf(faults: readonly string[]): Problem {
  const what = faults.length === 1 ? 'that' : `those ${counted(faults.length, 'fault')}`;
  return new Problem(faults.join('\n'), `Fix ${what}, then try again.`);
}
