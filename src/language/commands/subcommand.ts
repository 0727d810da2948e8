import type { PAUSABLE } from '../../specs/conflict.js';
import type { Point } from '../../specs/kinds.js';
import type { StepInput } from '../../specs/specs.js';
import { revision } from '../labels/points.js';
import type { Arguments } from './arguments.js';

export type Subcommand = (args: Arguments, now: Date) => StepInput;

export function list<T>(items: T[]): T[] | undefined {
  return items.length > 0 ? items : undefined;
}

export function commitAt(text: string | undefined): Point | undefined {
  return text === undefined ? undefined : revision(text);
}

/** The paths that are left. A dot stays a path, since in a subfolder it means that folder only. */
export function filesIn(args: Arguments, paths: string[] = args.paths()): string[] | undefined {
  return list([...paths, ...args.remaining()]);
}

/** `--abort` and `--continue`, which several commands share. */
export function inFlight(args: Arguments, operation: (typeof PAUSABLE)[number]): StepInput | undefined {
  const name = args.choice({ '--abort': 'abort_operation', '--continue': 'continue_operation' });
  return name && { name, args: { operation } };
}
