import { Config } from '../../git/config.js';
import { pushTargets, unnamedRemotes } from '../../git/remote-urls.js';
import type { Repository } from '../../git/repository.js';
import { splitRemoteRefKey, type Transition } from '../../plan/state.js';
import { joined } from '../../text/phrases.js';

/** Says which of a plan's remotes no longer push to where they did at the preview. */
export async function changedUrls(repository: Repository, { before }: Transition): Promise<string[]> {
  const planned = new Map<string, Set<string>>();
  for (const key of before.remoteRefs.keys()) {
    const { target } = splitRemoteRefKey(key);
    if (target?.remote) planned.set(target.remote, (planned.get(target.remote) ?? new Set<string>()).add(target.url));
  }
  if (planned.size === 0) return [];
  const config = await Config.read(repository);
  return [...planned].flatMap(([remote, urls]) => {
    if (![...config.remotes, ...unnamedRemotes(config)].includes(remote))
      return `${remote} stopped being a remote here`;
    const now = pushTargets(config, remote).map(({ url }) => url);
    if (now.length === urls.size && now.every((url) => urls.has(url))) return [];
    return `the push URL of ${remote} changed from ${joined([...urls])} to ${joined(now)}`;
  });
}
