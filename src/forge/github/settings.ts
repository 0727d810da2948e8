import { Problem } from '../../text/problem.js';
import { isSafeForSecrets } from './location.js';

export interface App {
  appId: string;
  privateKey: string;
}

export type Credential = { token: string } | App;

export function hasCredential(variables: NodeJS.ProcessEnv): boolean {
  return ['GITHUB_TOKEN', 'GITHUB_APP_ID', 'GITHUB_APP_PRIVATE_KEY'].some((name) => variables[name]?.trim());
}

/** An App comes before a token, which is often in the environment for the sake of some other tool. */
export function credentialFrom(variables: NodeJS.ProcessEnv): Credential {
  const appId = variables.GITHUB_APP_ID?.trim();
  const privateKey = variables.GITHUB_APP_PRIVATE_KEY?.replaceAll('\\n', '\n').trim();
  if (appId && privateKey) return { appId, privateKey };
  if (appId || privateKey) {
    throw new Problem(
      `${appId ? 'GITHUB_APP_PRIVATE_KEY' : 'GITHUB_APP_ID'} is not set, though the GitHub App's other setting is.`,
      'Set both GITHUB_APP_ID and GITHUB_APP_PRIVATE_KEY, or neither.',
    );
  }
  const token = variables.GITHUB_TOKEN?.trim() ?? '';
  // fetch would refuse such a header, and quote it in its error.
  if (/[^!-~]/.test(token)) {
    throw new Problem('GITHUB_TOKEN holds a space or a character that no token has.', 'Copy the token again.');
  }
  return { token };
}

export function apiAddressFrom(variables: NodeJS.ProcessEnv): URL {
  const given = variables.GITHUB_API_URL?.trim() || 'https://api.github.com';
  const api = URL.canParse(given) ? new URL(given) : undefined;
  if (api && isSafeForSecrets(api) && !api.username && !api.password) return api;
  throw new Problem(
    'GITHUB_API_URL is not a plain https address.',
    'Give one like https://git.example.com/api/v3, or leave it unset for github.com.',
  );
}
