import { isTag, shortName } from '../../../../git/names.js';
import { isLoss, obtain, remoteHistory, whenItMoved } from '../../../../resolvers/remote-history.js';
import type { Find, Source } from '../find.js';

// Each commit that we lack costs a fetch.
const MOST_FETCHED = 5;

/** What was deleted from the remote or force-pushed away, as a hosted clone saw it or the host recorded it. */
export const fromRecorder: Source = async (search) => {
  const { draft, repository, intent } = search;
  if (!draft.hosted) return [];
  const losses = (await remoteHistory(search)).filter(isLoss);
  const named = losses.filter(({ ref }) => shortName(ref) === intent.branch);
  for (const { fromId } of (named.length > 0 ? named : losses).slice(0, MOST_FETCHED))
    if (fromId) await obtain(search, fromId);

  const finds: Find[] = [];
  for (const move of losses) {
    const { ref, kind, fromId: id, at, actor } = move;
    if (!id || !(await repository.objects.info(id))) continue;
    const seen = {
      id,
      time: at / 1000,
      how: `${kind === 'deleted' ? 'deleted' : 'force-pushed away'}${actor ? ` by ${actor}` : ''} ${whenItMoved(move)}`,
    };
    if (kind === 'deleted') finds.push({ ...seen, kind: isTag(ref) ? 'tag' : 'branch', name: shortName(ref) });
    else finds.push({ ...seen, kind: 'commits', takenFrom: isTag(ref) ? undefined : ref });
  }
  return finds;
};
