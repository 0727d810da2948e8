import type { ObjectId } from '../../../git/names.js';
import type { Branch } from '../../../resolvers/branches.js';
import type { Move } from '../../../resolvers/moves.js';
import type { Args } from '../../../specs/specs.js';

export type ActionKind = NonNullable<Args<'undo_operation'>['operation']>;

export interface ActionFilter {
  kind?: ActionKind;
  branch?: string;
}

/** Something done with plain git that can be undone. */
export interface GitAction extends Omit<Move, 'kind' | 'from'> {
  kind: ActionKind;
  from: ObjectId;
  branch: Branch;
  /** The moves after and before it in the same reflog, newest first. */
  newer: readonly Move[];
  older: readonly Move[];
  isSomeoneElses?: boolean;
}
