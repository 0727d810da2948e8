import type { RestEndpointMethodTypes } from '@octokit/rest';
import type { ObjectId } from '../../git/names.js';
import { Problem } from '../../text/problem.js';
import type { Forge, NewPullRequest, PullRequest } from '../forge.js';
import type { Client } from './client.js';
import { nullIfMissing, statusOf } from './failures.js';

type Pulls = RestEndpointMethodTypes['pulls'];
type PullData = Pulls['get']['response']['data'] | Pulls['list']['response']['data'][number];

const MOST_COMMITS_LISTED = 250;

function pullFrom({ number, title, html_url, state, head, base, merged_at, merge_commit_sha }: PullData): PullRequest {
  const unmerged = state === 'open' ? 'open' : 'closed';
  return {
    number,
    title,
    url: html_url,
    state: merged_at ? 'merged' : unmerged,
    head: head.ref,
    base: base.ref,
    headCommit: head.sha as ObjectId,
    // The head has no repository once its fork is deleted.
    isFromFork: head.repo?.id !== base.repo.id,
    // Before the merge, this field names a trial merge that is on no branch.
    mergeCommit: merged_at ? (merge_commit_sha as ObjectId | null) : null,
  };
}

export async function readPull({ octokit, repository }: Client, number: number): Promise<PullRequest | null> {
  const found = await octokit.pulls.get({ ...repository, pull_number: number }).catch(nullIfMissing);
  if (found) return pullFrom(found.data);
  // Fails where the 404 meant that we may not see the repository.
  await octokit.repos.get(repository);
  return null;
}

export async function listCommits({ octokit, repository }: Client, number: number): ReturnType<Forge['commitsOf']> {
  const pull = { ...repository, pull_number: number };
  const commits = await octokit.paginate(octokit.pulls.listCommits, { ...pull, per_page: 100 });
  if (commits.length >= MOST_COMMITS_LISTED && (await octokit.pulls.get(pull)).data.commits > commits.length) {
    throw new Problem(
      `Pull request #${number} has more than the ${MOST_COMMITS_LISTED} commits that GitHub will list.`,
      'Name its branch or its commits instead.',
    );
  }
  return commits.map(({ sha, commit }) => ({ id: sha as ObjectId, message: commit.message }));
}

export async function listPulls(
  { octokit, repository }: Client,
  { head, base, state }: Parameters<Forge['pullRequests']>[0],
): Promise<PullRequest[]> {
  const filter = { state, base, head: head && `${repository.owner}:${head}` };
  const pulls = await octokit.paginate(octokit.pulls.list, { ...repository, ...filter, per_page: 100 });
  // GitHub ignores a head filter whose owner it does not know, as after a repository is transferred.
  return pulls.map(pullFrom).filter((pull) => !head || (pull.head === head && !pull.isFromFork));
}

export async function openPull(client: Client, proposal: NewPullRequest): Promise<PullRequest> {
  const { head, base, title, body } = proposal;
  const alreadyOpen = async (): Promise<PullRequest | undefined> =>
    (await listPulls(client, { head, base, state: 'open' }))[0];
  const existing = await alreadyOpen();
  if (existing) return existing;
  try {
    const request = { retries: 0 };
    return pullFrom(
      (await client.octokit.pulls.create({ ...client.repository, head, base, title, body, request })).data,
    );
  } catch (failure) {
    // Someone may have opened it meanwhile, or ours was opened and the reply lost.
    const status = statusOf(failure) ?? 0;
    const opened = status === 422 || status >= 500 ? await alreadyOpen().catch(() => undefined) : undefined;
    if (!opened) throw failure;
    return opened;
  }
}
