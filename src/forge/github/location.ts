import { withScheme } from '../../git/address.js';

/** Where one repository is on a GitHub. */
export interface Location {
  /** With no slash at the end. */
  api: string;
  /** The host of its web pages and of git. */
  hostname: string;
  owner: string;
  repo: string;
  /** The remote's URL, where git may send our credential to it. */
  gitUrl?: string;
}

const isLoopback = ({ hostname }: URL): boolean => /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
const isWeb = ({ protocol }: URL): boolean => protocol === 'https:' || protocol === 'http:';

export const isSafeForSecrets = (url: URL): boolean => url.protocol === 'https:' || (isWeb(url) && isLoopback(url));

/** Enterprise Server has its API on the site's own host; github.com and ghe.com have it on `api.`. */
const siteOf = ({ hostname }: URL): string => hostname.replace(/^api\.(?=(github|[^.]+\.ghe)\.com$)/, '');

function isOnSite(remote: URL, api: URL): boolean {
  const [hostname, site] = [remote.hostname.toLowerCase(), siteOf(api)];
  if (!isWeb(remote)) return /^(git\+)?ssh:$/.test(remote.protocol) && [site, `ssh.${site}`].includes(hostname);
  return hostname === site && (remote.port === api.port || isLoopback(api));
}

/** Undefined for a remote that is not a repository on the GitHub whose API this is. */
export function locate(remoteUrl: string, api: URL): Location | undefined {
  const spelledOut = withScheme(remoteUrl);
  // URL reads a backslash as a slash and git does not, so the two could disagree about the host.
  if (!URL.canParse(spelledOut) || spelledOut.includes('\\')) return undefined;
  const remote = new URL(spelledOut);
  const [, owner, repo] = /^\/([\w.-]+)\/([\w.-]+?)(?:\.git)?\/*$/.exec(remote.pathname) ?? [];
  if (!owner || !repo || !isOnSite(remote, api)) return undefined;
  return {
    api: `${api.origin}${api.pathname.replace(/\/+$/, '')}`,
    hostname: siteOf(api),
    owner,
    repo,
    // A URL with its own password does not get our credential.
    gitUrl: isSafeForSecrets(remote) && !remote.password ? `${remote.origin}${remote.pathname}` : undefined,
  };
}

export function isPageOf({ hostname, owner, repo }: Location, address: string): boolean {
  if (!URL.canParse(address)) return false;
  const page = new URL(address);
  const isOnHost = isWeb(page) && [hostname, `www.${hostname}`].includes(page.hostname);
  return isOnHost && `${page.pathname}/`.toLowerCase().startsWith(`/${owner}/${repo}/`.toLowerCase());
}
