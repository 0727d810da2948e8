import type { RestEndpointMethodTypes } from '@octokit/rest';
import { type Limit, NO_RULES, type RefRules } from '../ref-rules.js';
import type { Client } from './client.js';
import { nullIfMissing, saysThat, statusOf } from './failures.js';

type Protection = RestEndpointMethodTypes['repos']['getBranchProtection']['response']['data'];
type Restrictions = NonNullable<Protection['restrictions']>;

/** Whether the branch may have classic protection. Reading its details needs the Administration permission. */
export async function mayHaveClassic({ octokit, repository }: Client, branch: string): Promise<boolean> {
  const found = await octokit.repos.getBranch({ ...repository, branch }).catch(nullIfMissing);
  // `protected` is true under a ruleset too; `protection` speaks of the classic kind alone.
  return found?.data.protected === true && found.data.protection?.enabled !== false;
}

export async function classicRules(client: Client, branch: string): Promise<RefRules> {
  const found = await client.octokit.repos.getBranchProtection({ ...client.repository, branch }).catch((failure) => {
    if (statusOf(failure) === 404 && saysThat(failure, /^Branch not protected/)) return null;
    throw failure;
  });
  if (!found) return NO_RULES;
  const { data } = found;
  const limits: Limit[] = [];
  if (data.lock_branch?.enabled) limits.push({ kind: 'locked' });
  if (data.required_signatures?.enabled) limits.push({ kind: 'signed' });
  if (data.required_linear_history?.enabled) limits.push({ kind: 'linear' });
  const isAllowed = data.restrictions ? await mayPush(client, data.restrictions) : true;
  if (!isAllowed) limits.push({ kind: 'reserved', action: 'update', isCertain: isAllowed === false });
  const needsChecks = Boolean(data.required_status_checks?.contexts.length);
  return { isProtected: true, needsPullRequest: Boolean(data.required_pull_request_reviews) || needsChecks, limits };
}

/** Whether our credential is among those allowed to push. Undefined where we cannot tell. */
async function mayPush(client: Client, { users, teams, apps }: Restrictions): Promise<boolean | undefined> {
  const { octokit, repository, appId } = client;
  // An App signs in with either of its ids.
  if (appId) return apps.some(({ id, client_id }) => [String(id), client_id].includes(appId));
  const [{ data }, me] = await Promise.all([
    octokit.repos.get(repository),
    // A workflow's token belongs to no person.
    octokit.users.getAuthenticated().catch((failure) => (statusOf(failure) === 403 ? null : nullIfMissing(failure))),
  ]);
  if (data.permissions?.admin) return true;
  if (!me) return apps.length > 0 ? undefined : false;
  const username = me.data.login;
  if (users.some(({ login }) => login === username)) return true;
  const memberships = await Promise.all(
    teams.map(({ slug }) =>
      octokit.teams.getMembershipForUserInOrg({ org: repository.owner, team_slug: slug, username }).then(
        ({ data }) => data.state === 'active',
        (failure) => (statusOf(failure) === 404 ? false : undefined),
      ),
    ),
  );
  return memberships.includes(true) || (memberships.includes(undefined) ? undefined : false);
}
