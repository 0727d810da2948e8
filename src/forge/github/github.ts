import { basicAuthorization } from '../../git/address.js';
import type { Environment } from '../../git/process.js';
import type { Problem } from '../../text/problem.js';
import type { Activity, Forge, NewPullRequest, PullRequest } from '../forge.js';
import { combined, NO_RULES, type RefRules } from '../ref-rules.js';
import { listActivity } from './activity.js';
import { type Client, connect } from './client.js';
import { type Purpose, problemFrom, statusOf } from './failures.js';
import { isPageOf, type Location } from './location.js';
import { classicRules, mayHaveClassic } from './protection.js';
import { listCommits, listPulls, openPull, readPull } from './pulls.js';
import { branchRules, tagRules } from './rulesets.js';
import type { Credential } from './settings.js';

const PURPOSES = {
  signIn: { action: 'sign in', permission: 'Contents: write' },
  rules: { action: "read the branch's rules", permission: 'Contents: read' },
  tagRules: { action: 'read the rules for tags', permission: 'Metadata: read' },
  protection: { action: "read the branch's protection", permission: 'Administration: read' },
  pulls: { action: 'read pull requests', permission: 'Pull requests: read' },
  open: { action: 'open the pull request', permission: 'Pull requests: write' },
  close: { action: 'close the pull request', permission: 'Pull requests: write' },
  activity: { action: "read the repository's activity", permission: 'Contents: read' },
} satisfies Record<string, Purpose>;

export class GitHub implements Forge {
  // #private fields, so that logging this object cannot show the credential.
  readonly #credential: Credential;
  #client: Promise<Client> | undefined;

  constructor(
    private readonly location: Location,
    credential: Credential,
  ) {
    this.#credential = credential;
  }

  async gitEnvironment(): Promise<Environment> {
    const { gitUrl } = this.location;
    if (!gitUrl) return {};
    const token =
      'token' in this.#credential
        ? this.#credential.token
        : await this.call(PURPOSES.signIn, (client) => client.token());
    const env = basicAuthorization(gitUrl, 'x-access-token', token);
    // After a redirect, git would send the same header to the new host.
    const slot = Number(env.GIT_CONFIG_COUNT);
    return {
      ...env,
      GIT_CONFIG_COUNT: String(slot + 1),
      [`GIT_CONFIG_KEY_${slot}`]: `http.${gitUrl}.followRedirects`,
      [`GIT_CONFIG_VALUE_${slot}`]: 'false',
    };
  }

  async rulesOf(branch: string): Promise<RefRules> {
    let rules = NO_RULES;
    try {
      const [ruleset, hasClassic] = await this.call(PURPOSES.rules, (client) =>
        Promise.all([branchRules(client, branch), mayHaveClassic(client, branch)]),
      );
      rules = ruleset;
      if (!hasClassic) return rules;
      return combined([rules, await this.call(PURPOSES.protection, (client) => classicRules(client, branch))]);
    } catch (problem) {
      // The rules could not all be read, so assume a pull request is needed, unless a ruleset already says so.
      if (rules.needsPullRequest) return rules;
      return { ...rules, isProtected: true, needsPullRequest: true, unreadable: (problem as Problem).message };
    }
  }

  rulesOfTags(tags: readonly string[]): Promise<RefRules[]> {
    return this.call(PURPOSES.tagRules, (client) => tagRules(client, tags)).catch((problem: Problem) =>
      tags.map(() => ({ ...NO_RULES, unreadable: problem.message })),
    );
  }

  pullRequest(number: number): Promise<PullRequest | null> {
    return this.call(PURPOSES.pulls, (client) => readPull(client, number));
  }

  commitsOf(number: number): ReturnType<Forge['commitsOf']> {
    return this.call(PURPOSES.pulls, (client) => listCommits(client, number));
  }

  pullRequests(filter: Parameters<Forge['pullRequests']>[0]): Promise<PullRequest[]> {
    return this.call(PURPOSES.pulls, (client) => listPulls(client, filter));
  }

  openPullRequest(proposal: NewPullRequest): Promise<PullRequest> {
    return this.call(PURPOSES.open, (client) => openPull(client, proposal));
  }

  async closePullRequest(number: number): Promise<void> {
    await this.call(PURPOSES.close, ({ octokit, repository }) =>
      octokit.pulls.update({ ...repository, pull_number: number, state: 'closed' }),
    );
  }

  activity(filter: Parameters<Forge['activity']>[0]): Promise<Activity[]> {
    return this.call(PURPOSES.activity, (client) => listActivity(client, filter));
  }

  owns(url: string): boolean {
    return isPageOf(this.location, url);
  }

  /** Tries the credential without changing anything, and says what it found. */
  async check(): Promise<string> {
    const branch = await this.call(PURPOSES.pulls, async ({ octokit, repository }) => {
      await octokit.pulls.list({ ...repository, per_page: 1 });
      return (await octokit.repos.get(repository)).data.default_branch;
    });
    const { isProtected, needsPullRequest, limits, unreadable } = await this.rulesOf(branch);
    const works = `the ${'token' in this.#credential ? 'token' : 'App'} works; ${branch}`;
    if (unreadable) return `${works} will be changed by pull request only. ${unreadable}`;
    if (limits.some(({ kind }) => kind === 'locked')) return `${works} is locked`;
    if (needsPullRequest) return `${works} needs a pull request`;
    return `${works} is ${isProtected ? 'protected' : 'not protected'} there`;
  }

  private async call<Result>(purpose: Purpose, work: (client: Client) => Promise<Result>): Promise<Result> {
    let client: Client | undefined;
    try {
      this.#client ??= connect(this.location, this.#credential);
      client = await this.#client;
      return await work(client);
    } catch (failure) {
      // The next call signs in afresh: an App may have been installed anew, or given more permissions.
      if (!client || [401, 403, 404].includes(statusOf(failure) ?? 0)) this.#client = undefined;
      throw problemFrom(failure, purpose, this.location, this.#credential);
    }
  }
}
