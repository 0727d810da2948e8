import { revision } from '../grammar/values.js';
import type { CommitRef, Details, Intent } from '../intent.js';
import type { Arguments } from './arguments.js';

export type Subcommand = (args: Arguments, now: Date) => Intent;

export function list<T>(items: T[]): T[] | undefined {
  return items.length > 0 ? items : undefined;
}

export function commitAt(text: string | undefined): CommitRef | undefined {
  return text === undefined ? undefined : revision(text);
}

/** The paths that are left. A dot stays a path, since in a subfolder it means that folder only. */
export function filesIn(args: Arguments, paths: string[] = args.paths()): Details {
  return { files: list([...paths, ...args.remaining()]) };
}

/** `--abort` and `--continue`, which several commands share. */
export function inFlight(args: Arguments, operation: Details['operation']): Intent | undefined {
  const name = args.choice({ '--abort': 'abort_operation', '--continue': 'continue_operation' });
  return name && { name, operation };
}
