import { createPrivateKey } from 'node:crypto';
import type { Octokit } from '@octokit/rest';
import { Problem } from '../../text/problem.js';
import { statusOf } from './failures.js';
import type { Location } from './location.js';
import type { App, Credential } from './settings.js';

const TIMEOUT_MS = 10_000;
const LONGEST_WAIT_SECONDS = 5;
/** Pull requests are read by fields of this version. Without it, GitHub would answer in whichever is its default. */
const API_VERSION = '2022-11-28';
const ignore = (): void => {};

export interface Client {
  octokit: Octokit;
  /** The two parameters of nearly every call. */
  repository: { owner: string; repo: string };
  /** The access token. An App's is renewed when it is about to expire. */
  token(): Promise<string>;
  /** Absent where the credential is a person's token. */
  appId?: string;
}

/** The address of a next page comes from a reply, so each address is checked. fetch itself guards redirects. */
function fetchFrom(api: string): (url: string, init: RequestInit) => Promise<Response> {
  return async (url, init) => {
    if (new URL(url).origin !== new URL(api).origin) throw new Error('its reply pointed to another host');
    // Set here, not in Octokit's options, so that an App's own token requests get the header too.
    const headers = new Headers(init.headers);
    headers.set('x-github-api-version', API_VERSION);
    const response = await fetch(url, { ...init, headers, signal: AbortSignal.timeout(TIMEOUT_MS) });
    // Octokit would take a body that breaks off for an empty one.
    await response.clone().arrayBuffer();
    return response;
  };
}

const waitsBriefly = (seconds: number, _request: unknown, _octokit: unknown, retries: number): boolean =>
  retries === 0 && seconds <= LONGEST_WAIT_SECONDS;

/** The libraries are loaded only now, as most requests never talk to GitHub. */
async function octokitAt(api: string, auth: string | (App & { installationId?: number })): Promise<Octokit> {
  const [rest, { retry }, { throttling }] = await Promise.all([
    import('@octokit/rest'),
    import('@octokit/plugin-retry'),
    import('@octokit/plugin-throttling'),
  ]);
  return new (rest.Octokit.plugin(retry, throttling))({
    auth,
    ...(typeof auth !== 'string' && { authStrategy: (await import('@octokit/auth-app')).createAppAuth }),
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
    const asApp = await octokitAt(api, app);
    return (await asApp.apps.getRepoInstallation({ owner, repo })).data.id;
  } catch (failure) {
    if (statusOf(failure) !== 404) throw failure;
    throw new Problem(`The GitHub App is not installed on ${owner}/${repo}`, "Install it from the App's settings.");
  }
}

export async function connect(location: Location, credential: Credential): Promise<Client> {
  const { api, owner, repo } = location;
  const octokit = await octokitAt(
    api,
    'token' in credential
      ? credential.token
      : { ...credential, installationId: await installationOf(location, credential) },
  );
  const token = async (): Promise<string> =>
    ((await octokit.auth({ type: 'installation' })) as { token: string }).token;
  return { octokit, repository: { owner, repo }, token, appId: 'appId' in credential ? credential.appId : undefined };
}
