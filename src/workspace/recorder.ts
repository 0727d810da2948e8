import * as z from 'zod';
import { isAncestor } from '../git/history.js';
import { isBranch, type ObjectId, type RefName } from '../git/names.js';
import { listRefs } from '../git/refs.js';
import type { Journal } from '../journal/journal.js';
import type { RemoteMoveRow } from '../journal/remote-moves.js';
import { readStored } from '../journal/stored.js';
import { decodePlan } from '../plan/stored.js';
import type { LockedWorkspace } from './apply/locked-workspace.js';
import { pinSeen } from './apply/pins.js';

const sightingSchema = z.array(z.tuple([z.string(), z.string()]));

/**
 * Records how a hosted clone's refs differ from the last sighting, and pins the tips that were lost. Comparing with
 * the journal, not with the refs before a fetch, means that a crash between the two loses nothing.
 */
export async function recordMoves(workspace: LockedWorkspace): Promise<void> {
  const { repository, journal } = workspace;
  const last = journal.remoteMoves.lastSnapshot();
  const { ids } = await listRefs(repository, ['refs/heads', 'refs/tags']);
  const at = Date.now();
  const sighting = { firstAt: last?.firstAt ?? at, lastAt: at, refs: JSON.stringify([...ids]) };
  const moves: Omit<RemoteMoveRow, 'id'>[] = [];
  if (last && last.refs !== sighting.refs) {
    const known = lastSeen(journal);
    const ownMove = ownMoveFinder(workspace);
    for (const ref of new Set([...known.keys(), ...ids.keys()])) {
      const [fromId, toId] = [known.get(ref) ?? null, ids.get(ref) ?? null];
      if (fromId === toId) continue;
      moves.push({
        ref,
        fromId,
        toId,
        kind: await kindOf(workspace, ref, fromId, toId),
        after: last.lastAt,
        at,
        operation: ownMove(ref, fromId, toId),
      });
    }
  }
  const lost = new Set(moves.flatMap(({ kind, fromId }) => (fromId && kind !== 'advanced' ? fromId : [])));
  const gone = await repository.objects.missing(lost);
  await pinSeen(
    repository,
    [...lost].filter((id) => !gone.includes(id)),
  );
  journal.remoteMoves.record(sighting, moves);
}

/** The remote's refs at the last fetch. */
export function lastSeen(journal: Journal): Map<RefName, ObjectId> {
  return new Map(readStored(sightingSchema, journal.remoteMoves.lastSnapshot()?.refs ?? '[]') as [RefName, ObjectId][]);
}

async function kindOf(
  { repository }: LockedWorkspace,
  ref: RefName,
  from: ObjectId | null,
  to: ObjectId | null,
): Promise<RemoteMoveRow['kind']> {
  if (!from || !to) return to ? 'created' : 'deleted';
  // A clone that was made again has every commit that a branch still reaches.
  if (!(await repository.objects.info(from))) return 'forced';
  return isBranch(ref) && (await isAncestor(repository, from, to)) ? 'advanced' : 'forced';
}

/** A function that gives the latest operation's number for a move that it made, unless it is already recorded. */
function ownMoveFinder({
  journal,
  worktree,
}: LockedWorkspace): (ref: RefName, from: ObjectId | null, to: ObjectId | null) => number | null {
  const number = journal.operations.withStatus('done', worktree).at(-1)?.number;
  if (number === undefined || journal.remoteMoves.of().some(({ operation }) => operation === number)) return () => null;
  const { before, after } = decodePlan(journal.operations.planOf(number));
  return (ref, from, to) => (before.refs.get(ref) === from && after.refs.get(ref) === to ? number : null);
}
