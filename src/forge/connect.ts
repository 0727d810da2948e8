import type { Forge } from './forge.js';
import { GitHub } from './github/github.js';
import { locate } from './github/location.js';
import { apiAddressFrom, credentialFrom, hasCredential } from './github/settings.js';

/** Undefined unless a credential is set and the remote is on the GitHub that it is for. Asks the host nothing. */
export function forgeFor(remoteUrl: string, variables: NodeJS.ProcessEnv = process.env): Forge | undefined {
  return gitHubFor(remoteUrl, variables);
}

export function gitHubFor(remoteUrl: string, variables: NodeJS.ProcessEnv): GitHub | undefined {
  const location = hasCredential(variables) ? locate(remoteUrl, apiAddressFrom(variables)) : undefined;
  return location && new GitHub(location, credentialFrom(variables));
}
