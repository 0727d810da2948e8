import { isTag, shortName } from '../../../../git/names.js';
import { fetchIfMissing, remoteLosses, whenItMoved } from '../../../../resolvers/remote-history.js';
import type { Candidate, Source } from '../candidate.js';

// Each commit that we lack costs a fetch.
const MOST_FETCHED = 5;

/** What was deleted from the remote or force-pushed away, as a hosted clone saw it or the host recorded it. */
export const fromRemoteHistory: Source = async (search) => {
  const { repository, wanted } = search;
  const losses = await remoteLosses(search);
  const named = losses.filter(({ ref }) => shortName(ref) === wanted.name);
  for (const { fromId } of (named.length > 0 ? named : losses).slice(0, MOST_FETCHED))
    if (fromId) await fetchIfMissing(search, fromId);

  const candidates: Candidate[] = [];
  for (const move of losses) {
    const { ref, kind, fromId: id, at, actor } = move;
    if (!id || !(await repository.objects.info(id))) continue;
    const seen = {
      id,
      time: at / 1000,
      how: `${kind === 'deleted' ? 'deleted' : 'force-pushed away'}${actor ? ` by ${actor}` : ''} ${whenItMoved(move)}`,
    };
    if (kind === 'deleted') candidates.push({ ...seen, kind: isTag(ref) ? 'tag' : 'branch', name: shortName(ref) });
    else candidates.push({ ...seen, kind: 'commits', takenFrom: isTag(ref) ? undefined : ref });
  }
  return candidates;
};
