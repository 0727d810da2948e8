import { isBranch, type ObjectId, type RefName } from '../git/names.js';
import { fetchRemote, listRemote, ONLY_WHAT_IS_ASKED, type RemoteListing } from '../git/network.js';
import { inFull } from '../git/refspec.js';
import { type PushTarget, THIS_REPOSITORY } from '../git/remote-urls.js';
import type { Draft } from '../workspace/view/draft.js';
import type { RemoteBranch } from '../workspace/view/remotes.js';
import type { Context } from './context.js';

const fetched = new WeakMap<Draft, Set<string>>();
const listings = new WeakMap<Draft, Map<string, RemoteListing>>();

/** Brings a remote's remote-tracking refs up to date, once a request. A hosted clone is always fresh. */
export async function fetchFor({ draft, repository, network }: Context, remote: string): Promise<void> {
  const done = fetched.get(draft) ?? new Set();
  if (draft.hosted || done.has(remote) || !draft.remotes.names.includes(remote)) return;
  const refspecs = draft.remotes
    .refspecs(remote)
    .map(({ source, destination }) => (destination ? `+${source}:${inFull(destination)}` : `^${source}`));
  await fetchRemote(repository, remote, { ...network, flags: ONLY_WHAT_IS_ASKED, refspecs });
  await draft.refreshTracking();
  fetched.set(draft, done.add(remote));
}

/** Brings one branch into the draft, also where git keeps no remote-tracking ref for it. False if the remote lacks it. */
export async function fetchBranch(context: Context, branch: RemoteBranch): Promise<boolean> {
  const { draft } = context;
  const { remote, ref, tracking } = branch;
  await fetchFor(context, remote);
  if (draft.hosted || remote === THIS_REPOSITORY || draft.remotes.storedAs(remote, ref))
    return draft.refs.has(tracking);
  const id = (await listingOf(context, remote)).ids.get(ref);
  if (!id) return false;
  await fetchObjects(context, remote, new Map([[ref, id]]));
  draft.learn(branch, id);
  return true;
}

/** Fetches those of these refs whose objects are missing here, and stores no ref. */
export async function fetchObjects(
  { repository, network }: Context,
  from: string | PushTarget,
  tips: ReadonlyMap<RefName, ObjectId>,
): Promise<void> {
  const missing: RefName[] = [];
  for (const [ref, id] of tips) if (!(await repository.objects.info(id))) missing.push(ref);
  if (missing.length > 0)
    await fetchRemote(repository, from, { ...network, flags: ONLY_WHAT_IS_ASKED, refspecs: missing });
}

/** The refs at a remote's fetch URL, or at a URL that is pushed to. Each URL is asked once a request. */
export async function listingOf(context: Context, from: string | PushTarget): Promise<RemoteListing> {
  const { draft, repository, network } = context;
  const { remotes } = draft;
  const url = typeof from === 'string' ? remotes.fetchUrl(from) : from.url;
  const remote = typeof from === 'string' ? from : (from.remote ?? url);
  const isTracked = remotes.names.includes(remote) && url === remotes.fetchUrl(remote);
  const known = listings.get(draft) ?? new Map<string, RemoteListing>();
  const listing = known.get(url) ?? (await listRemote(repository, from, ['HEAD', 'refs/*'], network));
  listings.set(draft, known.set(url, listing));
  remotes.learnRefsAt(url, listing.ids);
  if (listing.defaultBranch && isBranch(listing.defaultBranch)) {
    if (isTracked) remotes.learnDefault(remote, listing.defaultBranch);
    else remotes.learnProtected(remote, listing.defaultBranch);
  }
  return listing;
}
