import { readCommit } from '../../../../git/commits.js';
import { shortName } from '../../../../git/names.js';
import type { Candidate, Source } from '../candidate.js';

/** Branches that a remote had at the last fetch. */
export const fromTracking: Source = async ({ draft, repository, wanted }) => {
  if (wanted.lost !== 'branch' && !wanted.name) return [];
  const candidates = [...draft.refs].map(async ([tracking, id]): Promise<Candidate[]> => {
    const branch = draft.remotes.behind(tracking);
    if (!branch) return [];
    const { time } = (await readCommit(repository, id)).committer;
    return [
      {
        kind: 'branch',
        id,
        name: shortName(branch.ref),
        time,
        how: `as ${shortName(tracking)} has it`,
        isIndirect: true,
      },
    ];
  });
  return (await Promise.all(candidates)).flat();
};
