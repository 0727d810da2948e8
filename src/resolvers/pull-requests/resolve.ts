import type { PullRequest } from '../../forge/forge.js';
import type { Intent, IntentName } from '../../language/intent.js';
import { counted, shortened } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { describeCommit } from '../commits.js';
import type { Context } from '../context.js';
import { type Offer, RefusalWithOffers } from '../questions.js';
import { baseTip, type Commits, landedCommits, proposedCommits } from './commits.js';
import { fetchBranches } from './fetch.js';
import { askHost, findInHistory, type NamedPullRequest } from './find.js';
import { onBranch } from './on-branch.js';
import { onCommits } from './on-commits.js';

const ON_COMMITS: ReadonlySet<IntentName> = new Set(['revert', 'cherry_pick', 'show_commit', 'diff', 'log']);
const ON_BRANCH: ReadonlySet<IntentName> = new Set(['rebase', 'squash', 'switch_branch']);
const TAKING_BACK: ReadonlySet<IntentName> = new Set(['undo_commits', 'drop_commit', 'undo_push']);

/** The intent with its pull request turned into the commits or the branch that it stands for. Any other is unchanged. */
export async function withPullRequestResolved(context: Context): Promise<Intent> {
  const { forge, report } = context;
  const { pullRequest, ...intent } = context.intent;
  if (!pullRequest) return context.intent;
  const { number } = pullRequest;
  if (!ON_COMMITS.has(intent.name) && !ON_BRANCH.has(intent.name)) throw meaningless(intent, pullRequest);

  if (!forge) {
    if (ON_BRANCH.has(intent.name))
      throw new Refusal(
        `I am not connected to GitHub here, so I cannot tell which branch #${number} is.`,
        'Name the branch instead, or give me a GitHub token (see docs/github.md).',
      );
    const { commit, base } = await findInHistory(context, pullRequest);
    report.note(`Going by its message, pull request #${number} is ${describeCommit(commit)}`);
    return onCommits(context, intent, { number, base, commits: [commit] });
  }

  const pull = await askHost(forge, pullRequest);
  const { base, head } = pull;
  const needsBranch = ON_BRANCH.has(intent.name);
  await fetchBranches(context, needsBranch && !pull.isFromFork ? [base, head] : [base]);
  if (pull.state === 'merged' && !needsBranch) {
    const commits = await landedCommits(context, forge, pull);
    report.note(noteOn(pull, `was merged into ${base} ${howMerged(commits)}`));
    return onCommits(context, intent, { number, base, commits });
  }
  report.note(noteOn(pull, `is ${pull.state}, from ${pull.isFromFork ? 'a fork' : head} into ${base}`));
  if (needsBranch) return onBranch(context, intent, pull);
  requireMergedOrMeant(context, pull);
  const commits = await proposedCommits(context, pull);
  return onCommits(context, intent, { number, base, commits, against: baseTip(context, pull) });
}

function noteOn({ number, title, url }: PullRequest, standing: string): string {
  return `Pull request #${number} "${shortened(title, 72)}" ${standing}: ${url}`;
}

function howMerged(commits: Commits): string {
  if (commits.length > 1) return `by rebase, as ${counted(commits.length, 'commit')}`;
  return commits[0].parents.length > 1 ? 'with a merge commit' : 'as one commit';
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
