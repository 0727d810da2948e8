import { changesBetween, readCommit } from '../../../git/commits.js';
import { refsContaining } from '../../../git/contains.js';
import { listCommits } from '../../../git/history.js';
import { branchRef, isTracking, shortName } from '../../../git/names.js';
import { branchToShow } from '../../../resolvers/branches.js';
import { describeCommit, findRevision } from '../../../resolvers/commits.js';
import type { Context } from '../../../resolvers/context.js';
import { RefusalWithOffers } from '../../../resolvers/questions.js';
import { searchCommits } from '../../../resolvers/search.js';
import type { Point } from '../../../specs/kinds.js';
import { joined } from '../../../text/phrases.js';
import type { Lost } from './search.js';

/** Those that fit what the user said about them: the branch they were on, words of a subject, or a file. */
export async function narrowed(context: Context, candidates: readonly Lost[]): Promise<Lost[]> {
  const { intent, repository, draft } = context;
  const [described] = intent.commits ?? [];
  const tips = candidates.map(({ id }) => id);
  const matches =
    described?.by === 'search'
      ? new Set((await searchCommits(context, tips, described)).map(({ id }) => id))
      : undefined;
  const branch = intent.branch && draft.refs.has(branchRef(intent.branch)) ? branchRef(intent.branch) : undefined;
  const fitting: Lost[] = [];
  for (const lost of lostInTime(context, candidates)) {
    const commits = lost.hasMissing && (matches || intent.files) ? lost.missing() : [lost.commit.id];
    if (matches && !commits.some((id) => matches.has(id))) continue;
    if (branch && lost.takenFrom && lost.takenFrom !== branch) continue;
    const oldest = intent.files && (await readCommit(repository, commits.at(-1) ?? lost.commit.id));
    const changes = oldest ? await changesBetween(repository, oldest.parents[0], lost.commit.id) : [];
    if (!intent.files || intent.files.some((file) => changes.some(({ path }) => `/${path}/`.includes(`/${file}/`))))
      fitting.push(lost);
  }
  return fitting;
}

/** A loss may be noticed later than it happened, so later ones count where none falls inside the time named. */
function lostInTime({ intent: { since, until } }: Context, candidates: readonly Lost[]): Lost[] {
  const notEarlier = candidates.filter(({ time }) => !since || time * 1000 >= Date.parse(since));
  const inside = notEarlier.filter(({ time }) => !until || time * 1000 <= Date.parse(until));
  return inside.length > 0 ? inside : notEarlier;
}

/** The commit whose id the user has, which needs no searching for. */
export async function lostById(context: Context, { text }: Extract<Point, { by: 'revision' }>): Promise<Lost> {
  const { draft, repository, intent } = context;
  const id = await findRevision(context, await branchToShow(context, ''), text);
  const commit = await readCommit(repository, id);
  const own = [...draft.refs].filter(([ref]) => !isTracking(ref));
  const holders = own.map(([, tip]) => tip);
  const missing = await listCommits(repository, { from: [id], not: holders });
  const found = {
    id,
    commit,
    hasMissing: missing.length > 0,
    missing: () => missing,
    time: commit.committer.time,
    how: 'by its id',
    isSuperseded: false,
  };
  if (intent.lost === 'stash' && commit.parents.length > 1) return { ...found, kind: 'stash', name: commit.subject };
  if (intent.branch && !draft.refs.has(branchRef(intent.branch)))
    return { ...found, kind: 'branch', name: intent.branch };
  if (missing.length > 0) return { ...found, kind: 'commits' };
  const places = (await refsContaining(repository, own, [id])).map(shortName);
  throw new RefusalWithOffers(
    `${describeCommit(commit)} is not lost. It is on ${joined(places)}`,
    'I can start a branch at it.',
    [
      {
        label: 'Start a branch there',
        instead: [{ name: 'create_branch', at: { by: 'revision', text: id }, newName: intent.newName }],
      },
    ],
  );
}
