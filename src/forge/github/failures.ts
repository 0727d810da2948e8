import { counted } from '../../text/phrases.js';
import { Problem } from '../../text/problem.js';
import type { Location } from './location.js';
import type { Credential } from './settings.js';

/** For error messages: what a call does ("read pull requests"), and the GitHub permission that it needs. */
export interface Purpose {
  action: string;
  permission: string;
}

/** Octokit's RequestError. It has no response where the network failed. */
interface RequestFailure extends Error {
  status: number;
  response?: {
    headers: Record<string, string | undefined>;
    data?: { message?: string; errors?: (string | { message?: string; field?: string; code?: string })[] };
  };
}

const isRequestFailure = (failure: unknown): failure is RequestFailure =>
  failure instanceof Error && 'status' in failure;

export const statusOf = (failure: unknown): number | undefined =>
  isRequestFailure(failure) ? failure.status : undefined;

export const saysThat = (failure: unknown, words: RegExp): boolean =>
  failure instanceof Error && words.test(failure.message);

export function nullIfMissing(failure: unknown): null {
  if (statusOf(failure) === 404) return null;
  throw failure;
}

/** Undefined where the failure is not a rate limit. */
function secondsToWait({ status, message, response }: RequestFailure): number | undefined {
  if (status !== 403 && status !== 429) return undefined;
  const headers = response?.headers ?? {};
  if (headers['retry-after']) return Number(headers['retry-after']);
  if (headers['x-ratelimit-remaining'] === '0') return Number(headers['x-ratelimit-reset']) - Date.now() / 1000;
  return status === 429 || /rate limit/i.test(message) ? 60 : undefined;
}

function wordsOf({ response, message }: RequestFailure): string {
  if (!response) return message;
  const details = (response.data?.errors ?? []).map((error) =>
    typeof error === 'string' ? error : (error.message ?? `${error.field} is ${error.code}`),
  );
  return details.join('; ') || (response.data?.message ?? 'no reason given');
}

/** A failure in plain words. It copies only chosen fields, since the failure holds the request's credentials. */
export function problemFrom(failure: unknown, purpose: Purpose, location: Location, credential: Credential): Problem {
  if (failure instanceof Problem) return failure;
  const { action, permission } = purpose;
  if (!isRequestFailure(failure)) {
    return new Problem(
      `The reply was not one of GitHub's when I tried to ${action}.`,
      'Check GITHUB_API_URL, and any proxy on the way.',
    );
  }
  const isToken = 'token' in credential;
  const holder = isToken ? 'the token' : 'the App';
  const words = isToken ? wordsOf(failure).replaceAll(credential.token, '***') : wordsOf(failure);
  const name = `${location.owner}/${location.repo}`;
  const seconds = secondsToWait(failure);
  if (seconds !== undefined) {
    return new Problem(
      `GitHub's rate limit is reached, so I could not ${action}.`,
      `Try again in ${counted(Math.max(1, Math.ceil(seconds / 60) || 1), 'minute')}.`,
    );
  }
  if (failure.status >= 500) {
    return new Problem(
      `GitHub did not answer when I tried to ${action} (${failure.response ? `status ${failure.status}` : words}).`,
      'Try again in a few minutes.',
    );
  }
  if (failure.status === 401) {
    return isToken
      ? new Problem('GitHub rejected the token: it has expired or been revoked.', 'Put a new one in GITHUB_TOKEN.')
      : new Problem(`GitHub rejected the App (${words}).`, 'Check GITHUB_APP_ID and GITHUB_APP_PRIVATE_KEY.');
  }
  // GitHub answers 404 for what a credential may not see.
  if (failure.status === 403 || failure.status === 404) {
    return new Problem(
      `GitHub did not let ${holder} ${action} (${words}).`,
      `Check that ${holder} has access to ${name} with the permission "${permission}".`,
    );
  }
  return new Problem(`GitHub refused to ${action} (${words}).`, 'Put that right, then ask again.');
}
