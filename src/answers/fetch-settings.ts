import { existsSync } from 'node:fs';
import path from 'node:path';
import { isTag, isTracking, shortName } from '../git/names.js';
import type { RemoteListing } from '../git/network.js';
import { inFull, parseRefspec } from '../git/refspec.js';
import type { Context } from '../resolvers/context.js';
import { joined } from '../text/phrases.js';
import { git } from '../text/shell.js';

/** Where the config would have `git fetch` do more than move remote-tracking branches forward, a line that says so. */
export function settingsNotFollowed({ draft, repository }: Context, remote: string, listing: RemoteListing): string[] {
  const { config, remotes } = draft;
  const isOn = (key: string): boolean => config.flag(`remote.${remote}.${key}`, config.flag(`fetch.${key}`));
  const gone = [...draft.refs.keys()].filter((ref) => {
    if (isTag(ref)) return isOn('prunetags') && !listing.ids.has(ref);
    const fetched = remotes.fetchedInto(ref);
    return fetched?.remote === remote && !listing.ids.has(fetched.ref);
  });
  const elsewhere = config.all(`remote.${remote}.fetch`).filter((refspec) => {
    const { destination } = parseRefspec(refspec);
    return destination && !isTracking(inFull(destination));
  });
  const following = config.get(`remote.${remote}.followremotehead`) ?? config.get('fetch.followremotehead');
  const recurses = config.flag('fetch.recursesubmodules', config.flag('submodule.recurse'));
  const skipped = [
    isOn('prune') && gone.length > 0 && `prune ${joined(gone.map(shortName))}`,
    elsewhere.length > 0 && `fetch ${joined(elsewhere)}`,
    following === 'always' &&
      listing.defaultBranch &&
      listing.defaultBranch !== remotes.defaultBranch(remote) &&
      `point ${remote}/HEAD at ${shortName(listing.defaultBranch)}`,
    recurses && existsSync(path.join(repository.location.root, '.gitmodules')) && 'fetch the submodules',
  ].filter((action) => typeof action === 'string');
  return skipped.length > 0
    ? [`With your config, git would also ${skipped.join('; ')}\nI do not. For that, run \`${git('fetch', remote)}\``]
    : [];
}
