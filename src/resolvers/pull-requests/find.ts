import type { Forge, PullRequest } from '../../forge/forge.js';
import { type Commit, readCommits } from '../../git/commits.js';
import { branchRef, type ObjectId, type RefName, shortName } from '../../git/names.js';
import type { NamedPullRequest } from '../../specs/kinds.js';
import { shortened } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { branchToShow } from '../branches.js';
import { describeCommit } from '../commits.js';
import type { Context } from '../context.js';
import { decide } from '../questions.js';
import { fetchBranches } from './fetch.js';

const MOST_OPTIONS = 8;

/** A pull request of this repository, as the host describes it. */
export async function askHost(forge: Forge, { number, url }: NamedPullRequest): Promise<PullRequest> {
  if (url && !forge.owns(url)) throw elsewhere(url);
  const found = await forge.pullRequest(number);
  if (found) return found;
  throw new Refusal(
    `This repository has no pull request #${number}`,
    'Check the number, which may be that of an issue, or paste the link.',
  );
}

/** Without the host, a merged pull request is known by the subject that GitHub gave its merge or its squash. */
export async function findInHistory(
  context: Context,
  { number, url }: NamedPullRequest,
  branch: string | undefined,
): Promise<{ commit: Commit; base: string }> {
  const { draft, repository } = context;
  if (url && !isOfUsualRemote(context, url)) throw elsewhere(url);
  const remote = draft.remotes.usual;
  const trunk = remote && draft.remotes.defaultBranch(remote);
  const base = branch ?? (trunk ? shortName(trunk) : (await branchToShow(context, undefined)).name);
  await fetchBranches(context, [base]);
  const tips = [latestOf(context, base), branchRef(base)].flatMap((ref) => draft.refs.get(ref) ?? []);
  const search = ['rev-list', '--fixed-strings', `--grep=#${number}`, ...tips];
  const mentions = tips.length > 0 ? await readCommits(repository, (await repository.lines(search)) as ObjectId[]) : [];
  const matches = mentions.filter(({ subject, parents }) =>
    subject.startsWith('Merge pull request #')
      ? parents.length > 1 && subject.startsWith(`Merge pull request #${number} `)
      : subject.endsWith(`(#${number})`),
  );
  const options = matches.slice(0, MOST_OPTIONS).map((match) => ({ label: describeCommit(match), value: match.id }));
  const text = `Several commits name #${number}\nWhich do you mean?`;
  const id = matches.length > 1 ? decide(context, `pull-request:${number}`, { text, options }) : matches[0]?.id;
  const commit = matches.find((match) => match.id === id);
  if (commit) return { commit, base };
  throw new Refusal(
    `I am not connected to GitHub here, and no commit on ${base} says that it merged #${number}`,
    'Name its commits or its branch instead, or give me a GitHub token (see docs/github.md).',
  );
}

/** Tells the user which pull request the number turned out to be. */
export function notePullRequest({ report }: Context, pull: PullRequest, howMerged?: string): void {
  const { number, title, state, base, url } = pull;
  const standing = howMerged
    ? `was merged into ${base} ${howMerged}`
    : `is ${state}, from ${pull.isFromFork ? 'a fork' : pull.head} into ${base}`;
  report.mention({ kind: 'pull_request', text: `#${number}`, number, url });
  report.note(`Pull request #${number} "${shortened(title, 72)}" ${standing}: ${url}`);
}

/** The remote-tracking branch of that name, or else the local branch. */
export function latestOf({ draft }: Context, branch: string): RefName {
  const remote = draft.remotes.usual;
  const tracking = remote && draft.remotes.branch(remote, branchRef(branch)).tracking;
  return tracking && draft.refs.has(tracking) ? tracking : branchRef(branch);
}

function isOfUsualRemote({ draft }: Context, url: string): boolean {
  const ownerAndName = (address: string): string => address.toLowerCase().split(/[/:]/).slice(-2).join('/');
  const wanted = ownerAndName(url.replace(/\/pull\/\d+.*$/i, ''));
  return draft.config
    .all(`remote.${draft.remotes.usual}.url`)
    .some((address) => ownerAndName(address.replace(/(\.git)?\/*$/, '')) === wanted);
}

function elsewhere(url: string): Refusal {
  return new Refusal(
    `That pull request is in another repository: ${url}`,
    'Ask where I work on that repository, or give the number of one in this repository.',
  );
}
