import { readCommit } from '../../../../git/commits.js';
import type { ObjectId } from '../../../../git/names.js';
import { listRefs } from '../../../../git/refs.js';
import { SEEN_PINS } from '../../../../workspace/apply/pins.js';
import type { Find, Search, Source } from '../find.js';
import { findsIn } from './journal.js';
import { commitFind, tagFind } from './unreachable.js';

/** What the pins hold that this worktree's journal does not tell of. */
export const fromPins: Source = async (search) => {
  const finds = search.pinned.map(async ({ number, at, plan, pins, isInJournal }) => {
    const how = `last seen in my operation ${number}${isInJournal ? ', in another worktree' : ' of an earlier journal'}`;
    const nameless = plan && at ? [] : await byKind(search, [...pins.values()], how);
    if (!plan) return nameless;
    const time = at ? at / 1000 : Math.max(0, ...nameless.map((find) => find.time));
    return findsIn(plan, search.draft.hosted, { time, how });
  });
  return [...(await Promise.all(finds)).flat(), ...(await seenOnRemote(search))];
};

async function seenOnRemote(search: Search): Promise<Find[]> {
  if (!search.draft.hosted) return [];
  const recorded = new Set(search.journal.remoteMoves.of().map(({ fromId }) => fromId));
  const ids = [...(await listRefs(search.repository, [SEEN_PINS])).ids.values()].filter((id) => !recorded.has(id));
  return byKind(search, ids, 'seen on the remote before it lost them');
}

/** With no description, only the objects themselves say what they were. */
async function byKind(search: Search, ids: readonly ObjectId[], how: string): Promise<Find[]> {
  const finds = ids.map(async (id): Promise<Find[]> => {
    const type = await search.repository.objects.typeOf(id);
    if (type === 'tag') return [await tagFind(search, id)];
    return type === 'commit' ? [{ ...commitFind(await readCommit(search.repository, id)), how }] : [];
  });
  return (await Promise.all(finds)).flat();
}
