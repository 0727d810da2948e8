import { readCommit } from '../../../../git/commits.js';
import { shortName } from '../../../../git/names.js';
import type { Find, Source } from '../find.js';

/** Branches that a remote had at the last fetch. */
export const fromTracking: Source = async ({ draft, repository, intent }) => {
  if (intent.lost !== 'branch' && !intent.branch) return [];
  const finds = [...draft.refs].map(async ([tracking, id]): Promise<Find[]> => {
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
        isHearsay: true,
      },
    ];
  });
  return (await Promise.all(finds)).flat();
};
