import type { PullRequest } from '../../forge/forge.js';
import type { Intent, IntentName } from '../../language/intent.js';
import type { NamedPullRequest } from '../../specs/kinds.js';
import { Refusal } from '../../text/problem.js';
import { byId, describeCommit } from '../commits.js';
import type { Context } from '../context.js';
import { decide, type Offer, RefusalWithOffers } from '../questions.js';
import { NO_SELECTION } from '../selection.js';
import { pullRequestBranch, requireUpToDate } from './branch.js';
import type { PullRequestCommits } from './commits.js';
import { pullRequestCommits } from './commits.js';

const ON_COMMITS: ReadonlySet<IntentName> = new Set(['revert', 'cherry_pick', 'show_commit', 'diff', 'log']);
const ON_BRANCH: ReadonlySet<IntentName> = new Set(['rebase', 'squash', 'switch_branch']);
const TAKING_BACK: ReadonlySet<IntentName> = new Set(['undo_commits', 'drop_commit', 'undo_push']);

/** The intent with its pull request turned into the commits or the branch that it stands for. Any other is unchanged. */
export async function withPullRequestResolved(context: Context): Promise<Intent> {
  const { pullRequest, ...asked } = context.intent;
  if (!pullRequest) return context.intent;
  const { name, commits: named, count, range, at, author, since, until } = asked;
  const picksCommits = [named, count, range, at, author, since, until].some((detail) => detail !== undefined);
  const intent = { ...asked, ...NO_SELECTION };
  if (ON_BRANCH.has(name)) {
    const found = await pullRequestBranch(context, pullRequest, {
      purpose: name === 'switch_branch' ? 'switch' : 'rewrite',
    });
    const { branch } = found;
    if (name === 'rebase') return { ...asked, branch, target: asked.target ?? found.base };
    if (name === 'switch_branch' || picksCommits) return { ...asked, branch };
    return {
      ...intent,
      branch,
      range: { from: byId(found.baseTip()), inclusive: false },
      message: asked.message ?? found.title,
    };
  }
  if (!ON_COMMITS.has(name)) throw meaningless(asked, pullRequest);

  const found = await pullRequestCommits(context, pullRequest, {
    branch: name === 'cherry_pick' ? asked.source : asked.branch,
    onUnmerged: (pull) => requireMergedOrMeant(context, pull),
  });
  const [newest] = found.commits;
  if (name === 'diff') return { ...intent, commits: [byId(await found.start()), byId(newest.id)] };
  if (name === 'log')
    return { ...asked, range: { from: byId(await found.start()), to: byId(found.tip), inclusive: false } };
  if (name === 'show_commit') return { ...intent, commits: found.commits.map(({ id }) => byId(id)) };
  // The merges on an open pull request's branch bring in its base, and are no part of its work.
  const own = found.commits.filter(({ parents }) => found.isMerged || parents.length < 2);
  const chosen = picksCommits ? whichOf(context, found) : 'all';
  const commits = (chosen === 'all' ? own.map(({ id }) => id) : [chosen]).map(byId);
  if (name === 'cherry_pick') return { ...intent, commits, source: undefined };
  const branch = asked.branch ?? found.base;
  await requireUpToDate(context, branch, found.number, newest.id);
  return { ...intent, commits, branch };
}

const MOST_OPTIONS = 7;

/** "The last commit of PR 42" must not silently become all of it. */
function whichOf(context: Context, { number, commits }: PullRequestCommits): string {
  const each = commits.slice(0, MOST_OPTIONS).map((commit) => ({ label: describeCommit(commit), value: commit.id }));
  const isOne = commits.length === 1;
  return decide<string>(context, `part-of:${number}`, {
    text: isOne ? `#${number} is a single commit now. Do you mean all of it?` : `Which part of #${number} do you mean?`,
    options: [{ label: `All of #${number}`, value: 'all' }, ...(isOne ? [] : each)],
  });
}

function requireMergedOrMeant({ intent, decisions }: Context, { number, state, base, url }: PullRequest): void {
  const standing = `#${number} ${state === 'open' ? 'is not merged yet' : 'was closed without being merged'}`;
  if (intent.name === 'revert')
    throw new Refusal(
      `${standing}, so there is nothing of it to revert on ${base}`,
      state === 'open' ? `To withdraw it, close it at ${url}` : 'Check the number, or name the commits that you mean.',
    );
  const key = `unmerged:${number}`;
  if (intent.name === 'cherry_pick' && decisions[key] !== 'copy')
    throw new RefusalWithOffers(
      `${standing}, so its commits may not be final.`,
      'Ask again once it is merged, or copy them now.',
      [{ label: 'Copy its commits as they are', decisions: { [key]: 'copy' } }],
    );
}

function meaningless(intent: Intent, pullRequest: NamedPullRequest): RefusalWithOffers {
  const name = `#${pullRequest.number}`;
  return new RefusalWithOffers(
    `I can revert, backport, rebase, squash, show or check out pull request ${name}, but not do that with it.`,
    intent.name === 'merge'
      ? 'Merge it on GitHub, where its reviews and checks count.'
      : 'Ask again, and name a branch or commits instead.',
    [nearestOffer(intent, pullRequest)],
  );
}

function nearestOffer({ name, target }: Intent, pullRequest: NamedPullRequest): Offer {
  const { number } = pullRequest;
  if (TAKING_BACK.has(name)) return { label: `Revert #${number}`, instead: [{ name: 'revert', pullRequest }] };
  if (target)
    return { label: `Copy #${number} onto ${target}`, instead: [{ name: 'cherry_pick', pullRequest, target }] };
  return { label: `Show #${number}`, instead: [{ name: 'diff', pullRequest }] };
}
