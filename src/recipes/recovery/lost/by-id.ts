import { readCommit } from '../../../git/commits.js';
import { refsContaining } from '../../../git/contains.js';
import { listCommits } from '../../../git/history.js';
import { branchRef, isTracking, shortName } from '../../../git/names.js';
import { branchToShow } from '../../../resolvers/branches.js';
import { describeCommit, findRevision } from '../../../resolvers/commits.js';
import type { Context } from '../../../resolvers/context.js';
import { RefusalWithOffers } from '../../../resolvers/questions.js';
import { byRevision } from '../../../specs/kinds.js';
import { joined } from '../../../text/phrases.js';
import { Refusal } from '../../../text/problem.js';
import { filterLost } from './filter.js';
import type { Lost } from './search.js';
import type { Wanted } from './wanted.js';

/** The commit whose id the user gave. Refuses if a branch or tag has it. */
export async function lostById(context: Context, revision: string, wanted: Wanted): Promise<Lost> {
  const { draft, repository } = context;
  const { lost, name, newName } = wanted;
  const id = await findRevision(context, await branchToShow(context, undefined), revision);
  const commit = await readCommit(repository, id);
  const localRefs = [...draft.refs].filter(([ref]) => !isTracking(ref));
  const missing = await listCommits(repository, { from: [id], not: localRefs.map(([, tip]) => tip) });
  const found: Lost = {
    kind: 'commits',
    id,
    commit,
    hasMissing: missing.length > 0,
    missing: () => missing,
    time: commit.committer.time,
    how: 'by its id',
    isSuperseded: false,
  };
  if ((await filterLost(context, wanted, [found])).length === 0)
    throw new Refusal(
      `${describeCommit(commit)} changes none of those files.`,
      'Check the id, or leave the files out.',
    );
  if (lost === 'stash' && commit.parents.length > 1) return { ...found, kind: 'stash', name: commit.subject };
  if (lost === 'tag' && name) return { ...found, kind: 'tag', name };
  if (name && !draft.refs.has(branchRef(name))) return { ...found, kind: 'branch', name };
  if (missing.length > 0) return found;
  const places = (await refsContaining(repository, localRefs, [id])).map(shortName);
  throw new RefusalWithOffers(
    `${describeCommit(commit)} is not lost. It is on ${joined(places)}`,
    'I can start a branch at it.',
    [{ label: 'Start a branch there', instead: [{ name: 'create_branch', args: { at: byRevision(id), newName } }] }],
  );
}
