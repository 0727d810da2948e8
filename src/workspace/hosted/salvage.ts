import { newlineTerminated } from '../../git/bytes.js';
import type { ObjectId } from '../../git/names.js';
import { fetchRemote, ONLY_WHAT_IS_ASKED } from '../../git/network.js';
import { listRefs } from '../../git/refs.js';
import type { Repository } from '../../git/repository.js';
import { HOSTED_REMOTE } from '../../plan/plan.js';
import type { LockedWorkspace } from '../apply/locked-workspace.js';
import { objectsNeeded, pinOperation, pinSeen } from '../apply/pins.js';
import { journalPlan } from '../pinned.js';
import { lastSeen } from '../recorder.js';

// Past this many, asking the remote for each in turn would hold up the repository for minutes.
const MOST_FETCHED_SINGLY = 50;
const PACKING_TIMEOUT_MS = 60 * 60_000;

type Place = Pick<LockedWorkspace, 'repository' | 'journal' | 'network'>;

/**
 * Gives a new clone the pins that the journal counts on, as far as their objects can be found: in the clones that were
 * set aside, which lie beside it under these names, or on the remote. Gives the operations that can no longer be undone.
 */
export async function salvagePins(place: Place, setAside: readonly string[]): Promise<number[]> {
  const { repository, journal } = place;
  const operations = (['done', 'applying'] as const)
    .flatMap((status) => journal.operations.withStatus(status, ''))
    .flatMap(({ number }) => {
      const plan = journalPlan(place, number);
      return plan ? { number, plan, tips: [...objectsNeeded(plan).tips] } : [];
    });
  const seen = journal.remoteMoves.of().flatMap(({ kind, fromId }) => (kind !== 'advanced' && fromId) || []);
  const wanted = [...lastSeen(journal).values(), ...operations.toReversed().flatMap(({ tips }) => tips), ...seen];

  let gone = await repository.objects.missing(new Set(wanted));
  for (const name of setAside) gone = await stillMissing(gone, (ids) => copyFrom(repository, name, ids));
  gone = await stillMissing(gone, (ids) => fetchById(place, ids), MOST_FETCHED_SINGLY);

  for (const { number, plan, tips } of operations) {
    await pinOperation(repository, number, plan, gone);
    journal.operations.markLost(
      number,
      tips.some((id) => gone.includes(id)),
    );
  }
  await pinSeen(
    repository,
    seen.filter((id) => !gone.includes(id)),
  );
  return operations.flatMap(({ number, tips }) => (tips.some((id) => gone.includes(id)) ? number : []));
}

/** The ids that `obtain` fails for. One bad id spoils a batch, so after a failure it gets them singly. */
async function stillMissing(
  ids: ObjectId[],
  obtain: (ids: ObjectId[]) => Promise<boolean>,
  most = Infinity,
): Promise<ObjectId[]> {
  if (ids.length === 0 || (await obtain(ids))) return [];
  const failed: ObjectId[] = [];
  for (const [i, id] of ids.entries()) if (ids.length === 1 || i >= most || !(await obtain([id]))) failed.push(id);
  return failed;
}

/** Reads only the other clone's objects, so its refs and config may be in any state. Git writes all or nothing. */
async function copyFrom(repository: Repository, name: string, ids: ObjectId[]): Promise<boolean> {
  const tips = [...(await listRefs(repository)).ids.values()];
  const { code } = await repository.run(
    ['-c', 'core.commitGraph=false', 'pack-objects', '--revs', '--quiet', '--no-reuse-object', 'objects/pack/pack'],
    {
      input: newlineTerminated([...ids, ...tips.map((id) => `^${id}`)]),
      env: { GIT_ALTERNATE_OBJECT_DIRECTORIES: `../${name}/objects` },
      accept: 'any',
      timeoutMs: PACKING_TIMEOUT_MS,
    },
  );
  return code === 0;
}

/** Many hosts serve a commit by its id long after no ref reaches it. */
async function fetchById({ repository, network }: Place, refspecs: ObjectId[]): Promise<boolean> {
  try {
    await fetchRemote(repository, HOSTED_REMOTE, { ...network, flags: ONLY_WHAT_IS_ASKED, refspecs });
    return true;
  } catch (error) {
    // A stall or a shutdown says nothing of what the remote has, so the clone is made again later.
    if (network.outage?.problem || network.signal?.aborted) throw error;
    return false;
  }
}
