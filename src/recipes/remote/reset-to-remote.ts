import { readCommit } from '../../git/commits.js';
import { listCommits } from '../../git/history.js';
import { abbreviated, branchRef, type ObjectId, shortName } from '../../git/names.js';
import { branchToChange, requireFreeRef, suggestBranchName } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { type Offer, RefusalWithOffers } from '../../resolvers/questions.js';
import { counted } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { git } from '../../text/shell.js';
import { statusOf } from '../../workspace/view/draft-status.js';
import type { Handler } from '../recipe.js';
import { moveCommands, revisionOf } from '../shared/commands.js';
import { discardEverything } from '../shared/discard.js';
import { moveBranch } from '../shared/move-branch.js';
import { withoutTracking } from './branch-settings.js';
import { fetchPullSource } from './pull-source.js';

export const resetToRemote: Handler<'reset_to_remote'> = async (context, args, copy) => {
  const { draft, repository } = context;
  if (args.newName && args.keepCommits === false)
    throw new Refusal(
      `That names a branch, ${args.newName}, for commits that are not to be kept.`,
      'Leave one of the two out.',
    );
  const branch = await branchToChange(context, args.branch);
  const { source, fetchCommand } = await fetchPullSource(context, branch, args);
  const status = branch.checkedOut ? await statusOf(draft, copy) : undefined;
  const isDirty = status !== undefined && status.staged.size + status.unstaged.size + status.conflicted.size > 0;
  const discards = isDirty && args.force;
  const discarding: Offer = { label: 'Throw my uncommitted changes away too', with: { force: true } };
  if (branch.tip === source.tip && !discards) {
    const same = `${branch.name} already has the same commits as ${source.name}`;
    if (!isDirty) return { alreadySo: same };
    throw new RefusalWithOffers(same, 'Only your uncommitted changes differ.', [discarding]);
  }

  const own = await listCommits(repository, { from: [branch.tip], not: [source.tip], oldestFirst: true });
  const kept = args.keepCommits || args.newName ? await keepOnBranch(context, own, args.newName) : undefined;
  if (discards) await discardEverything(context, copy);
  await moveBranch(context, branch, source.tip);

  const offers: Offer[] = [];
  if (own.length > 0 && !kept) offers.push({ label: 'Keep my commits on a new branch', with: { keepCommits: true } });
  if (isDirty && !discards) {
    context.report.note('Your uncommitted changes stay.');
    offers.push(discarding);
  }
  const commits = counted(own.length, 'commit');
  const effect = kept ? `, keeping ${commits} on a new branch, ${kept}` : `, taking off ${commits} of its own`;
  // Given a remote branch by name, `git branch` would also make it the upstream.
  const revision = branch.checkedOut ? source.revision : abbreviated(source.tip);
  return {
    summary: `reset ${branch.name} to ${source.name}${own.length > 0 ? effect : ''}${discards ? ', and throw your uncommitted changes away' : ''}`,
    commands: [
      fetchCommand,
      ...(kept ? [git('branch', ...withoutTracking(draft), kept, revisionOf(draft, branch))] : []),
      ...(discards ? [git('reset', '--hard', revision)] : await moveCommands(context, branch, revision)),
    ],
    offers,
  };
};

/** Makes a branch for the commits, which are given oldest first, and returns its name. */
async function keepOnBranch(context: Context, own: readonly ObjectId[], name?: string): Promise<string | undefined> {
  const { draft, repository } = context;
  const [oldest, newest] = [own[0], own.at(-1)];
  if (!oldest || !newest) return undefined;
  const ref = name
    ? requireFreeRef(context, branchRef(name))
    : suggestBranchName(draft, 'kept', (await readCommit(repository, oldest)).subject);
  draft.setRef(ref, newest);
  return shortName(ref);
}
