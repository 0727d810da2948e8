import { readCommits } from '../../../../git/commits.js';
import type { ObjectId } from '../../../../git/names.js';
import type { Candidate, Source } from '../candidate.js';

const MERGES_SEARCHED = 500;
const MERGED_BRANCH = /^Merge (?:branch '([^']+)'(?! of )|pull request #\d+ from [^/\s]+\/(\S+))|^Merged in (\S+)/;

/** A merge's message names the branch, and its second parent is where that stood. */
export const fromMerges: Source = async ({ repository, wanted }) => {
  if (wanted.lost !== 'branch' && !wanted.name) return [];
  const ids = await repository.lines([
    'rev-list',
    '--merges',
    `--max-count=${MERGES_SEARCHED}`,
    '--branches',
    '--remotes',
  ]);
  return (await readCommits(repository, ids as ObjectId[])).flatMap(
    ({ subject, parents: [, id], committer }): Candidate[] => {
      const name = MERGED_BRANCH.exec(subject)?.slice(1).find(Boolean);
      return name && id
        ? [{ kind: 'branch', id, name, time: committer.time, how: 'as it was when it was merged', isIndirect: true }]
        : [];
    },
  );
};
