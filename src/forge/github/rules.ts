import type { BranchRules } from '../forge.js';
import type { Client } from './client.js';
import { nullIfMissing, statusOf } from './failures.js';

/** Under required checks or deployments, a commit that is new cannot be pushed straight to the branch either. */
const NEED_PULL_REQUEST = [
  'pull_request',
  'merge_queue',
  'required_status_checks',
  'required_deployments',
  'workflows',
];
const PROTECT = [...NEED_PULL_REQUEST, 'non_fast_forward', 'deletion', 'update'];
const NO_RULES: BranchRules = { isProtected: false, needsPullRequest: false };

const says = (failure: unknown, words: RegExp): boolean => failure instanceof Error && words.test(failure.message);

async function rulesetRules({ octokit, repository }: Client, branch: string): Promise<BranchRules> {
  try {
    const rules = await octokit.paginate(octokit.repos.getBranchRules, { ...repository, branch, per_page: 100 });
    const hasAny = (types: string[]): boolean => rules.some(({ type }) => types.includes(type));
    return { isProtected: hasAny(PROTECT), needsPullRequest: hasAny(NEED_PULL_REQUEST) };
  } catch (failure) {
    // A private repository on the free plan has no rulesets.
    if (statusOf(failure) === 403 && says(failure, /^Upgrade to GitHub/)) return NO_RULES;
    if (statusOf(failure) !== 404) throw failure;
    // Nor has an older Enterprise Server; but a repository that we may not see gives a 404 too.
    await octokit.repos.get(repository);
    return NO_RULES;
  }
}

/** All that can be known without the Administration permission. */
export async function visibleRules(client: Client, branch: string): Promise<BranchRules & { mayHaveClassic: boolean }> {
  const [found, rules] = await Promise.all([
    client.octokit.repos.getBranch({ ...client.repository, branch }).catch(nullIfMissing),
    rulesetRules(client, branch),
  ]);
  // `protected` is true under a ruleset too; `protection` speaks of the classic kind alone.
  return { ...rules, mayHaveClassic: found?.data.protected === true && found.data.protection?.enabled !== false };
}

export async function classicRules({ octokit, repository }: Client, branch: string): Promise<BranchRules> {
  try {
    const { data } = await octokit.repos.getBranchProtection({ ...repository, branch });
    const needsChecks = Boolean(data.required_status_checks?.contexts.length);
    return { isProtected: true, needsPullRequest: Boolean(data.required_pull_request_reviews) || needsChecks };
  } catch (failure) {
    if (statusOf(failure) === 404 && says(failure, /^Branch not protected/)) return NO_RULES;
    throw failure;
  }
}
