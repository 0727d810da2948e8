import { publicUrl, type Setting } from './address.js';
import type { Config } from './config.js';
import { fetchUrl, type PushTarget, pushUrls } from './remote-urls.js';

/** The remote name and settings that make a git command reach exactly one URL. */
export interface Route {
  /** The remote to name in the command. */
  name: string;
  /** May hold credentials, as may the settings. */
  url: string;
  settings: Setting[];
  config: Config;
}

const STAND_IN = 'mulligan-target';
const CARRIED_OVER = ['fetch', 'proxy', 'proxyauthmethod', 'receivepack', 'uploadpack', 'serveroption', 'vcs'];

/** To read from a remote's fetch URL, or from a repository that is pushed to. */
export function routeForReading(config: Config, from: string | PushTarget): Route {
  const remote = typeof from === 'string' ? from : from.remote;
  const url = typeof from === 'string' ? fetchUrl(config, from) : fullUrl(config, from);
  const isByName = remote !== undefined && config.remotes.includes(remote) && fetchUrl(config, remote) === url;
  return isByName ? { name: remote, url, settings: [], config } : standIn(config, remote, url);
}

export function routeForPushing(config: Config, target: PushTarget): Route {
  const { remote } = target;
  const url = fullUrl(config, target);
  if (remote === undefined || !config.remotes.includes(remote) || pushUrls(config, remote).some((each) => each !== url))
    return standIn(config, remote, url);
  // Git refuses to push single refs to a mirror.
  const mirror = `remote.${remote}.mirror`;
  return { name: remote, url, settings: config.flag(mirror) ? [[mirror, 'false']] : [], config };
}

/** The target's URL with the credentials that the config has for it. */
function fullUrl(config: Config, { remote, url }: PushTarget): string {
  return (remote === undefined ? [] : pushUrls(config, remote)).find((each) => publicUrl(each) === url) ?? url;
}

/**
 * A remote that lasts for one command. Git rewrites a URL once, so going through an alias keeps the user's insteadOf
 * rules off a URL that they have already made.
 */
function standIn(config: Config, remote: string | undefined, url: string): Route {
  const alias = `${STAND_IN}:`;
  const own = (key: string): string[] => (remote === undefined ? [] : config.all(`remote.${remote}.${key}`));
  const settings: Setting[] = [
    [`url.${url}.insteadOf`, alias],
    [`remote.${STAND_IN}.url`, alias],
    [`remote.${STAND_IN}.pushurl`, alias],
    ...CARRIED_OVER.flatMap((key) => own(key).map((value): Setting => [`remote.${STAND_IN}.${key}`, value])),
  ];
  return { name: STAND_IN, url, settings, config };
}
