import { readCommit } from '../../git/commits.js';
import { isAncestor, listCommits } from '../../git/history.js';
import { type ObjectId, shortId, shortName } from '../../git/names.js';
import { list } from '../../reply/blocks.js';
import { suggestBranchName } from '../../resolvers/branches.js';
import { describeCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { decide, Question } from '../../resolvers/questions.js';
import { fetchIfMissing } from '../../resolvers/remote-history.js';
import { capped, counted } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import type { Outcome } from '../recipe.js';
import { commitsToReplay, replay } from '../shared/replay.js';
import type { PushedBranch } from './revert-on-remote.js';
import { noteLocalBranchStays } from './revert-on-remote.js';

const KEY = 'after-force-push';
const ASIDE = 'Put it back exactly, and keep them on a new branch';

/** Puts a remote branch back at `from`. `to` is where the force-push left it, if known. Newer commits are never dropped. */
export async function undoForcePush(
  context: Context,
  { remoteBranch, branch }: PushedBranch,
  from: ObjectId,
  to?: ObjectId,
): Promise<Outcome> {
  const { draft, repository } = context;
  if (!(await fetchIfMissing(context, from))) {
    throw new Refusal(
      `${branch.name} was at ${shortId(from)}, but that was before I saw it, and the host no longer serves it.`,
      'Anyone who had fetched it can push it back.',
    );
  }
  const point = describeCommit(await readCommit(repository, from));
  if (await isAncestor(repository, from, branch.tip))
    throw new Refusal(
      `${branch.name} has everything up to ${point} already.`,
      'Say "what happened?" to see where it has been.',
    );

  const gained = await commitsToReplay(context, [branch.tip], [from]);
  const regained = await listCommits(repository, { from: [from], not: [branch.tip] });
  const summary = `put ${branch.name} back to ${point}, which brings back ${counted(regained.length, 'commit')}`;
  // Commits that came with the force-push may be the very mistake, so only those known to be later are kept unasked.
  const areAllLater =
    to !== undefined && (await repository.objects.info(to)) && (await isAncestor(repository, to, from));
  const placement =
    gained.length === 0 || (areAllLater && context.decisions[KEY] !== 'aside')
      ? 'top'
      : decide(context, KEY, {
          text: `${branch.name} now has ${counted(gained.length, 'commit')} that it did not have before the force-push. What should happen to ${gained.length === 1 ? 'it' : 'them'}?`,
          blocks: [
            list(
              undefined,
              capped(
                gained.map((commit) => `${describeCommit(commit)} by ${commit.author.name}`),
                10,
              ),
            ),
          ],
          options: [
            { label: 'Put it back, with them on top', value: 'top' },
            { label: ASIDE, value: 'aside' },
          ],
        });
  noteLocalBranchStays(context, remoteBranch);
  if (gained.length === 0 || placement === 'aside') {
    draft.setRemoteRef(remoteBranch.remote, remoteBranch.ref, branch.tip, from);
    if (gained.length === 0) return { summary };
    const aside = suggestBranchName(draft, 'forced', shortName(remoteBranch.ref));
    draft.setRemoteRef(remoteBranch.remote, aside, null, branch.tip);
    return { summary: `${summary}, and keep what it has now on a new branch, ${shortName(aside)}` };
  }
  const instead = { label: ASIDE, decisions: { [KEY]: 'aside' } };
  const steps = gained.filter(({ parents }) => parents.length < 2).map((commit) => ({ commit }));
  const { tip } = await replay(context, {
    steps,
    onto: from,
    names: { ours: `${branch.name} as it was`, theirs: 'the newer commits' },
  }).catch((error: unknown) => {
    if (error instanceof Question) error.offers.push(instead);
    throw error;
  });
  draft.setRemoteRef(remoteBranch.remote, remoteBranch.ref, branch.tip, tip);
  return {
    summary: `${summary}, and keep the ${gained.length === 1 ? 'newer commit' : `${gained.length} newer commits`} on top`,
    offers: [instead],
  };
}
