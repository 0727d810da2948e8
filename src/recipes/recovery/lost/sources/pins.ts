import { readCommit } from '../../../../git/commits.js';
import type { ObjectId } from '../../../../git/names.js';
import { listRefs } from '../../../../git/refs.js';
import { SEEN_PINS } from '../../../../workspace/apply/pins.js';
import type { Candidate, Search, Source } from '../candidate.js';
import { candidatesIn } from './journal.js';
import { commitCandidate, tagCandidate } from './unreachable.js';

/** Pinned commits and tags that this worktree's journal has no operation for. */
export const fromPins: Source = async (search) => {
  const candidates = search.pinned.map(async ({ number, at, plan, pins, isInJournal }) => {
    const how = `last seen in my operation ${number}${isInJournal ? ', in another worktree' : ' of an earlier journal'}`;
    const nameless = plan && at ? [] : await fromObjects(search, [...pins.values()], how);
    if (!plan) return nameless;
    const time = at ? at / 1000 : Math.max(0, ...nameless.map((candidate) => candidate.time));
    return candidatesIn(plan, search.draft, { time, how });
  });
  return [...(await Promise.all(candidates)).flat(), ...(await seenOnRemote(search))];
};

/** Tips that were pinned when the remote lost them, and whose record has gone. */
async function seenOnRemote(search: Search): Promise<Candidate[]> {
  const recorded = new Set(search.journal.remoteMoves.of().map(({ fromId }) => fromId));
  const ids = [...(await listRefs(search.repository, [SEEN_PINS])).ids.values()].filter((id) => !recorded.has(id));
  return fromObjects(search, ids, 'seen on the remote before it lost them');
}

/** For pins with no description, the object itself must say whether it was a tag, a stash or a commit. */
async function fromObjects(search: Search, ids: readonly ObjectId[], how: string): Promise<Candidate[]> {
  const candidates = ids.map(async (id): Promise<Candidate[]> => {
    const type = await search.repository.objects.typeOf(id);
    if (type === 'tag') return [await tagCandidate(search, id)];
    return type === 'commit' ? [{ ...commitCandidate(await readCommit(search.repository, id)), how }] : [];
  });
  return (await Promise.all(candidates)).flat();
}
