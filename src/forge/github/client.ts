import { createPrivateKey } from 'node:crypto';
import { createAppAuth } from '@octokit/auth-app';
import { retry } from '@octokit/plugin-retry';
import { throttling } from '@octokit/plugin-throttling';
import { Octokit } from '@octokit/rest';
import { Problem } from '../../text/problem.js';
import { statusOf } from './failures.js';
import type { Location } from './location.js';
import type { App, Credential } from './settings.js';

const TIMEOUT_MS = 10_000;
const LONGEST_WAIT_SECONDS = 5;
const ignore = (): void => {};

export interface Client {
  octokit: Octokit;
  /** The two parameters of nearly every call. */
  repository: { owner: string; repo: string };
  /** An App's is renewed when it is about to expire. */
  token(): Promise<string>;
}

/** The address of a next page comes from a reply, so each address is checked. fetch itself guards redirects. */
function fetchFrom(api: string): (url: string, init: RequestInit) => Promise<Response> {
  return async (url, init) => {
    if (new URL(url).origin !== new URL(api).origin) throw new Error('its reply pointed to another host');
    const response = await fetch(url, { ...init, signal: AbortSignal.timeout(TIMEOUT_MS) });
    // Octokit would take a body that breaks off for an empty one.
    await response.clone().arrayBuffer();
    return response;
  };
}

const waitsBriefly = (seconds: number, _request: unknown, _octokit: unknown, retries: number): boolean =>
  retries === 0 && seconds <= LONGEST_WAIT_SECONDS;

function octokitAt(api: string, authentication: { auth: unknown; authStrategy?: unknown }): Octokit {
  return new (Octokit.plugin(retry, throttling))({
    ...authentication,
    baseUrl: api,
    userAgent: 'git-mulligan',
    log: { debug: ignore, info: ignore, warn: ignore, error: ignore },
    request: { fetch: fetchFrom(api), log: { warn: ignore } },
    retry: { retries: 2, retryAfterBaseValue: 200, doNotRetry: [400, 401, 403, 404, 409, 410, 422, 429, 451] },
    throttle: { id: api, onRateLimit: waitsBriefly, onSecondaryRateLimit: waitsBriefly },
  });
}

async function installationOf({ api, owner, repo }: Location, app: App): Promise<number> {
  try {
    createPrivateKey(app.privateKey);
  } catch {
    throw new Problem(
      'GITHUB_APP_PRIVATE_KEY is not a private key.',
      "Give the whole text of the App's .pem file, with its line breaks kept or written as \\n.",
    );
  }
  try {
    const asApp = octokitAt(api, { authStrategy: createAppAuth, auth: app });
    return (await asApp.apps.getRepoInstallation({ owner, repo })).data.id;
  } catch (failure) {
    if (statusOf(failure) !== 404) throw failure;
    throw new Problem(`The GitHub App is not installed on ${owner}/${repo}`, "Install it from the App's settings.");
  }
}

export async function connect(location: Location, credential: Credential): Promise<Client> {
  const { api, owner, repo } = location;
  const authentication =
    'token' in credential
      ? { auth: credential.token }
      : {
          authStrategy: createAppAuth,
          auth: { ...credential, installationId: await installationOf(location, credential) },
        };
  const octokit = octokitAt(api, authentication);
  const token = async (): Promise<string> =>
    ((await octokit.auth({ type: 'installation' })) as { token: string }).token;
  return { octokit, repository: { owner, repo }, token };
}
