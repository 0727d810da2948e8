// Git's rules for the URLs of a remote. A remote is a configured name, or a URL or path that stands in place of one.
import { publicUrl } from './address.js';
import type { Config } from './config.js';

/** A repository that is pushed to. Neither part holds credentials, so both may be stored and shown. */
export interface PushTarget {
  /** Absent where the URL is reached by itself, whatever the config says. */
  remote?: string;
  url: string;
}

/** Git's name for the repository itself, as a remote. */
export const THIS_REPOSITORY = '.';

/** What branches name as their remote, besides the configured remotes. These may hold credentials. */
function unnamedAsGiven(config: Config): string[] {
  const keys = config.keys('branch.').filter((key) => /^branch\..+\.(push)?remote$/.test(key));
  const names = new Set(config.remotes);
  return [...new Set(config.valuesOf([...keys, 'remote.pushdefault']))].filter((value) => value && !names.has(value));
}

export const unnamedRemotes = (config: Config): string[] => unnamedAsGiven(config).map(publicUrl);

/** The remote as the config spells it, credentials included. */
export function asConfigured(config: Config, remote: string): string {
  if (config.remotes.includes(remote)) return remote;
  return unnamedAsGiven(config).find((given) => publicUrl(given) === remote) ?? remote;
}

/** An empty value clears those before it. */
function listed(config: Config, key: string): string[] {
  const values = config.all(key);
  return values.slice(values.lastIndexOf('') + 1);
}

/** The longest prefix wins, and of equal ones the first. */
function rewritten(config: Config, url: string, rule: 'insteadof' | 'pushinsteadof'): string | undefined {
  const [best] = config
    .keys('url.')
    .filter((key) => key.endsWith(`.${rule}`))
    .flatMap((key) => config.all(key).map((prefix) => ({ prefix, base: key.slice('url.'.length, -rule.length - 1) })))
    .filter(({ prefix }) => url.startsWith(prefix))
    .sort((a, b) => b.prefix.length - a.prefix.length);
  return best && best.base + url.slice(best.prefix.length);
}

function givenUrls(config: Config, remote: string): string[] {
  const urls = listed(config, `remote.${remote}.url`);
  return urls.length > 0 ? urls : [asConfigured(config, remote)];
}

/** May hold credentials. */
export function fetchUrl(config: Config, remote: string): string {
  const [url = remote] = givenUrls(config, remote);
  return rewritten(config, url, 'insteadof') ?? url;
}

/** A push goes to all of them. They may hold credentials. */
export function pushUrls(config: Config, remote: string): string[] {
  const expanded = (urls: string[]): string[] => urls.map((url) => rewritten(config, url, 'insteadof') ?? url);
  const explicit = listed(config, `remote.${remote}.pushurl`);
  if (explicit.length > 0) return expanded(explicit);
  const urls = givenUrls(config, remote);
  const forPushing = urls.flatMap((url) => rewritten(config, url, 'pushinsteadof') ?? []);
  return forPushing.length > 0 ? forPushing : expanded(urls);
}

export function pushTargets(config: Config, remote: string): Required<PushTarget>[] {
  return [...new Set(pushUrls(config, remote).map(publicUrl))].map((url) => ({ remote, url }));
}
