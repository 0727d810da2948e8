import { readCommit } from '../../git/commits.js';
import { listCommits } from '../../git/history.js';
import { abbreviated, branchRef, type ObjectId, shortName } from '../../git/names.js';
import { AlreadySo } from '../../resolvers/already-so.js';
import { branchToChange, freeRef, inventBranch } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { type Offer, RefusalWithOffers } from '../../resolvers/questions.js';
import { counted } from '../../text/phrases.js';
import { git } from '../../text/shell.js';
import { statusOf } from '../../workspace/view/draft-status.js';
import type { Recipe } from '../recipe.js';
import { moveCommands, revisionOf } from '../shared/commands.js';
import { discardEverything } from '../shared/discard.js';
import { moveBranch } from '../shared/move-branch.js';
import { withoutTracking } from './branch-settings.js';
import { fetchCounterpart, namesAtHome } from './pull-source.js';

export const resetToRemote: Recipe = {
  restores: true,
  async planInCheckout(context, copy) {
    const { intent, draft, repository } = context;
    const line = await branchToChange(context, context.intent.branch);
    const { source, fetchCommand } = await fetchCounterpart(context, line);
    const status = line.checkedOut ? await statusOf(draft, copy) : undefined;
    const isDirty = status !== undefined && status.staged.size + status.unstaged.size + status.conflicted.size > 0;
    const discards = isDirty && intent.force;
    const discarding: Offer = { label: 'Throw my uncommitted changes away too', instead: [{ ...intent, force: true }] };
    if (line.tip === source.tip && !discards) {
      const same = `${line.name} already has the same commits as ${source.name}`;
      throw isDirty
        ? new RefusalWithOffers(same, 'Only your uncommitted changes differ.', [discarding])
        : new AlreadySo(same);
    }

    const own = await listCommits(repository, { from: [line.tip], not: [source.tip], oldestFirst: true });
    const kept = await keepOnBranch(context, own);
    if (discards) await discardEverything(context, copy);
    await moveBranch(context, line, source.tip);

    const offers: Offer[] = [];
    if (own.length > 0 && !kept)
      offers.push({ label: 'Keep my commits on a new branch', instead: [{ ...intent, changes: 'branch' }] });
    if (isDirty && !discards) {
      context.report.note('Your uncommitted changes stay.');
      offers.push(discarding);
    }
    const commits = counted(own.length, 'commit');
    const fate = kept ? `, keeping ${commits} on a new branch, ${kept}` : `, taking off ${commits} of its own`;
    // Given a remote branch by name, `git branch` would also make it the upstream.
    const revision = line.checkedOut ? source.revision : abbreviated(source.tip);
    return {
      summary: `reset ${line.name} to ${source.name}${own.length > 0 ? fate : ''}${discards ? ', and throw your uncommitted changes away' : ''}`,
      commands: [
        fetchCommand,
        ...(kept ? [git('branch', ...withoutTracking(draft), kept, revisionOf(draft, line))] : []),
        ...(discards ? [git('reset', '--hard', revision)] : await moveCommands(context, line, revision)),
      ],
      offers,
    };
  },

  atHome(intent) {
    const [remote, name] = namesAtHome(intent);
    return [
      git('fetch', ...(remote ? [remote] : [])),
      git('reset', intent.force ? '--hard' : '--keep', name ? `${remote}/${name}` : '@{upstream}'),
    ];
  },
};

/** Where the request asks to keep the commits, given oldest first, the name of the branch that now holds them. */
async function keepOnBranch(context: Context, own: readonly ObjectId[]): Promise<string | undefined> {
  const { intent, draft, repository } = context;
  const [oldest, newest] = [own[0], own.at(-1)];
  if (!oldest || !newest || !(intent.newName || intent.changes === 'branch')) return undefined;
  const ref = intent.newName
    ? freeRef(context, branchRef(intent.newName))
    : inventBranch(draft, 'kept', (await readCommit(repository, oldest)).subject);
  draft.setRef(ref, newest);
  return shortName(ref);
}
