import type { PullRequest } from '../../forge/forge.js';
import { isAncestor } from '../../git/history.js';
import { branchRef, type ObjectId, shortName } from '../../git/names.js';
import type { Intent } from '../../language/intent.js';
import { inventBranch } from '../branches.js';
import { byId } from '../commits.js';
import type { Context } from '../context.js';
import { type Offer, RefusalWithOffers } from '../questions.js';
import { NO_SELECTION } from '../selection.js';
import { baseTip } from './commits.js';
import { fetchHead } from './fetch.js';
import { latestOf } from './find.js';

/** For rebase, squash and switch_branch, where a pull request stands for its branch. */
export async function onBranch(context: Context, intent: Intent, pull: PullRequest): Promise<Intent> {
  const isGone = !context.draft.refs.has(latestOf(context, pull.head));
  if (intent.name !== 'switch_branch') requireOpen(pull);
  if (pull.isFromFork || isGone) {
    const reason = pull.isFromFork
      ? `#${pull.number} comes from a fork, and I cannot push to a branch there.`
      : `The branch of #${pull.number} has been deleted.`;
    throw new RefusalWithOffers(reason, 'I can copy its commits to a new branch here.', [
      await offerCopy(context, pull),
    ]);
  }
  const branch = pull.head;
  if (intent.name === 'switch_branch') return { ...intent, branch };
  await requireUpToDate(context, branch, pull.headCommit);
  const base = baseTip(context, pull);
  if (intent.name === 'rebase')
    return { ...intent, branch, target: intent.target ?? shortName(latestOf(context, pull.base)) };
  if (picksCommits(intent)) return { ...intent, branch };
  const range = { from: byId(base), inclusive: false };
  return { ...intent, ...NO_SELECTION, branch, range, message: intent.message ?? pull.title };
}

/** The request narrows things down to some of the commits. */
export function picksCommits({ commits, count, range, at, author, since, until }: Intent): boolean {
  return [commits, count, range, at, author, since, until].some((detail) => detail !== undefined);
}

/** A checkout's own branch may be behind the host's, where the pull request is. */
export async function requireUpToDate(context: Context, branch: string, commit: ObjectId): Promise<void> {
  const { draft, repository, intent } = context;
  const [own, latest] = [branchRef(branch), latestOf(context, branch)].map((ref) => draft.refs.get(ref));
  if (!own || !latest || own === latest || !(await repository.objects.info(commit))) return;
  if ((await isAncestor(repository, commit, own)) || !(await isAncestor(repository, commit, latest))) return;
  const switching: Intent[] = draft.head === branchRef(branch) ? [] : [{ name: 'switch_branch', branch }];
  throw new RefusalWithOffers(
    `Your own ${branch} lacks commits of #${intent.pullRequest?.number}`,
    'Pull first, then ask again.',
    [{ label: `Pull ${branch} first, then do it`, instead: [...switching, { name: 'pull' }, intent] }],
  );
}

function requireOpen({ number, state, url, base }: PullRequest): void {
  if (state === 'open') return;
  const pullRequest = { number };
  const show: Offer = { label: `Show #${number}`, instead: [{ name: 'diff', pullRequest }] };
  if (state === 'closed')
    throw new RefusalWithOffers(`#${number} was closed without being merged.`, `Reopen it first, at ${url}`, [show]);
  throw new RefusalWithOffers(
    `#${number} is already merged into ${base}, so changing its branch would have no effect.`,
    'To take it back, revert it.',
    [show, { label: `Revert #${number}`, instead: [{ name: 'revert', pullRequest }] }],
  );
}

async function offerCopy(context: Context, { number, headCommit }: PullRequest): Promise<Offer> {
  await fetchHead(context, number, headCommit);
  const newName = shortName(inventBranch(context.draft, 'pr', String(number)));
  const switchTo = !context.draft.hosted && context.intent.name === 'switch_branch';
  return {
    label: `Copy it to a new branch, ${newName}`,
    instead: [{ name: 'create_branch', newName, at: byId(headCommit), switchTo }],
  };
}
