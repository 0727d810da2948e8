import type { PullRequest } from '../../forge/forge.js';
import { isAncestor } from '../../git/history.js';
import { branchRef, type ObjectId, shortName } from '../../git/names.js';
import type { NamedPullRequest } from '../../specs/kinds.js';
import { byRevision } from '../../specs/kinds.js';
import { Refusal } from '../../text/problem.js';
import { suggestBranchName } from '../branches.js';
import type { Context } from '../context.js';
import { type Offer, RefusalWithOffers } from '../questions.js';
import { baseTip } from './commits.js';
import { fetchBranches, fetchHead } from './fetch.js';
import { askHost, latestOf, notePullRequest } from './find.js';

export interface PullRequestBranch {
  branch: string;
  /** The newest known copy of the branch that it is to be merged into, such as origin/main. */
  base: string;
  title: string;
  /** A function, because it refuses where the base has been deleted. */
  baseTip(): ObjectId;
}

/** The branch that a pull request stands for. To be rewritten, it must be open, and the local branch up to date. */
export async function pullRequestBranch(
  context: Context,
  pullRequest: NamedPullRequest,
  { purpose }: { purpose: 'switch' | 'rewrite' },
): Promise<PullRequestBranch> {
  const { forge, draft } = context;
  if (!forge)
    throw new Refusal(
      `I am not connected to GitHub here, so I cannot tell which branch #${pullRequest.number} is.`,
      'Name the branch instead, or give me a GitHub token (see docs/github.md).',
    );
  const pull = await askHost(forge, pullRequest);
  const { number, base, head, title, isFromFork } = pull;
  await fetchBranches(context, isFromFork ? [base] : [base, head]);
  notePullRequest(context, pull);
  if (purpose === 'rewrite') requireOpen(pull);
  if (isFromFork || !draft.refs.has(latestOf(context, head))) {
    const reason = isFromFork
      ? `#${number} comes from a fork, and I cannot push to a branch there.`
      : `The branch of #${number} has been deleted.`;
    throw new RefusalWithOffers(reason, 'I can copy its commits to a new branch here.', [
      await offerCopy(context, pull, purpose === 'switch' && draft.workingCopy !== null),
    ]);
  }
  if (purpose === 'rewrite') {
    await requireUpToDate(context, head, number, pull.headCommit);
    baseTip(context, pull);
  }
  return { branch: head, base: shortName(latestOf(context, base)), title, baseTip: () => baseTip(context, pull) };
}

/** Refuses where the remote's branch has the pull request's commit, and the local branch does not have it yet. */
export async function requireUpToDate(
  context: Context,
  branch: string,
  number: number,
  commit: ObjectId,
): Promise<void> {
  const { draft, repository } = context;
  const [own, latest] = [branchRef(branch), latestOf(context, branch)].map((ref) => draft.refs.get(ref));
  if (!own || !latest || own === latest || !(await repository.objects.info(commit))) return;
  if ((await isAncestor(repository, commit, own)) || !(await isAncestor(repository, commit, latest))) return;
  const switching: Offer['first'] =
    draft.head === branchRef(branch) ? [] : [{ name: 'switch_branch', args: { branch } }];
  throw new RefusalWithOffers(`Your own ${branch} lacks commits of #${number}`, 'Pull first, then ask again.', [
    { label: `Pull ${branch} first, then do it`, first: [...switching, { name: 'pull', args: {} }] },
  ]);
}

function requireOpen({ number, state, url, base }: PullRequest): void {
  if (state === 'open') return;
  const pullRequest = { number };
  const show: Offer = { label: `Show #${number}`, instead: [{ name: 'diff', args: { pullRequest } }] };
  if (state === 'closed')
    throw new RefusalWithOffers(`#${number} was closed without being merged.`, `Reopen it first, at ${url}`, [show]);
  throw new RefusalWithOffers(
    `#${number} is already merged into ${base}, so changing its branch would have no effect.`,
    'To take it back, revert it.',
    [show, { label: `Revert #${number}`, instead: [{ name: 'revert', args: { pullRequest } }] }],
  );
}

async function offerCopy(context: Context, { number, headCommit }: PullRequest, switchTo: boolean): Promise<Offer> {
  await fetchHead(context, number, headCommit);
  const newName = shortName(suggestBranchName(context.draft, 'pr', String(number)));
  return {
    label: `Copy it to a new branch, ${newName}`,
    instead: [{ name: 'create_branch', args: { newName, at: byRevision(headCommit), switchTo } }],
  };
}
