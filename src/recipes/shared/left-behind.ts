import { readCommits } from '../../git/commits.js';
import { refsContaining } from '../../git/contains.js';
import { isBranch, isTracking, type ObjectId, type RefName, shortName } from '../../git/names.js';
import { type Line, lineOf } from '../../request/branches.js';
import type { Context } from '../../request/context.js';
import { joined } from '../../text/phrases.js';
import type { Outcome } from '../recipe.js';
import { moveLine } from './move-line.js';
import { commitsToReplay, type Replayed, replay } from './replay.js';

const ALONG = 'move-along';

/**
 * Deals with the other branches and tags that hold commits which `line` has just had rewritten: names them,
 * and offers to move the branches along. Spread the result last into the outcome, as it may void its commands.
 */
export async function labelsLeftBehind(
  context: Context,
  line: Line,
  rewritten: Replayed['rewritten'],
): Promise<Pick<Outcome, 'offers' | 'commands'>> {
  const { draft, notes } = context;
  const left = await holders(
    context,
    line,
    [...rewritten].filter(([old, now]) => old !== now).map(([old]) => old),
  );
  // The remote's own protected branches hold shared history, which is not ours to move.
  const branches = left.filter(
    (ref) => isBranch(ref) && !draft.remotes.names.some((remote) => draft.remotes.isProtected(remote, ref)),
  );
  const movesAlong = context.decisions[ALONG] === 'yes';
  const staying = left
    .filter((ref) => !movesAlong || !branches.includes(ref))
    .map((ref) => `${isBranch(ref) ? '' : 'the tag '}${shortName(ref)}`);
  if (staying.length > 0) notes.push(`Left on the old commits: ${joined(staying, 6)}`);
  if (branches.length === 0) return {};
  const names = joined(branches.map(shortName));
  if (!movesAlong) return { offers: [{ label: `Move ${names} along too`, decisions: { [ALONG]: 'yes' } }] };

  const become = new Map(rewritten);
  for (const branch of branches) {
    const other = lineOf(draft, branch);
    const own = await commitsToReplay(context, [other.tip as ObjectId], [...become.keys()]);
    const replayed = await replay(context, {
      steps: own.map((commit) => ({ commit })),
      onto: become,
      names: { ours: line.name, theirs: other.name },
    });
    for (const [old, now] of replayed.rewritten) become.set(old, now);
    await moveLine(context, other, become.get(other.tip as ObjectId) ?? other.tip);
  }
  notes.push(`Moved along to the new commits: ${names}`);
  return draft.hosted ? {} : { commands: undefined };
}

async function holders({ draft, repository }: Context, line: Line, replaced: readonly ObjectId[]): Promise<RefName[]> {
  const set = new Set(replaced);
  // Whatever holds any of them holds one of the oldest.
  const oldest = (await readCommits(repository, replaced)).filter(({ parents }) => !parents.some((id) => set.has(id)));
  const untouched = [...draft.refs].filter(
    ([ref, id]) => ref !== line.ref && !isTracking(ref) && id === draft.originalRefs.get(ref),
  );
  return refsContaining(
    repository,
    untouched,
    oldest.map(({ id }) => id),
  );
}
