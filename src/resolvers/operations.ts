import * as z from 'zod';
import type { OperationRow } from '../journal/operations.js';
import { readStored } from '../journal/stored.js';
import type { Link, Plan } from '../plan/plan.js';
import { decodePlan, linkSchema } from '../plan/stored.js';
import type { Context } from './context.js';

export type Operation = Omit<OperationRow, 'links'> & { links: Link[] };

/** Mulligan's finished operations in one worktree, and which of them undo which. */
export class OperationHistory {
  /** Newest first. */
  readonly all: Operation[];
  private readonly reversedBy = new Map<number, Operation>();

  constructor(private readonly context: Pick<Context, 'journal' | 'worktree'>) {
    const rows = context.journal.operations.withStatus('done', context.worktree);
    this.all = rows.map((row) => ({ ...row, links: readStored(z.array(linkSchema), row.links) })).reverse();
    for (const operation of this.all) {
      for (const link of operation.links) if (link.kind !== 'continue') this.reversedBy.set(link.operation, operation);
    }
  }

  get(number: number): Operation | undefined {
    return this.all.find((operation) => operation.number === number);
  }

  /** Those that "undo" can take back, newest first. */
  get undoable(): Operation[] {
    return this.unreversed.filter((operation) => !isUndo(operation) && operation.intent !== 'forget');
  }

  /** The undos that "redo" can take back, newest first. */
  get redoable(): Operation[] {
    return this.unreversed.filter(isUndo);
  }

  /** The newest in the chain of an operation, its undo, the redo of that, and so on. */
  latest(operation: Operation): Operation {
    const next = this.reversedBy.get(operation.number);
    return next ? this.latest(next) : operation;
  }

  /** The operation that this one undoes, redoes or continues, followed back to the first. */
  original(operation: Operation): Operation {
    const earlier = this.get(operation.links.at(-1)?.operation ?? 0);
    return earlier ? this.original(earlier) : operation;
  }

  /** The operation, then those that it continues because they stopped at a conflict. */
  withEarlierParts(operation: Operation): Operation[] {
    const earlier = operation.links.flatMap(
      ({ kind, operation: number }) => (kind === 'continue' && this.get(number)) || [],
    );
    return [operation, ...earlier];
  }

  planOf({ number }: Operation): Plan {
    return decodePlan(this.context.journal.operations.planOf(number));
  }

  private get unreversed(): Operation[] {
    return this.all.filter(({ number }) => !this.reversedBy.has(number));
  }
}

export const isUndo = ({ links }: Operation): boolean => links.some(({ kind }) => kind === 'undo');
