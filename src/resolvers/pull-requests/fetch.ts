import { branchRef, type ObjectId } from '../../git/names.js';
import { fetchRemote, listRemote, ONLY_WHAT_IS_ASKED } from '../../git/network.js';
import type { Context } from '../context.js';

async function fetchOnly({ repository, network }: Context, remote: string, refspecs: string[]): Promise<void> {
  await fetchRemote(repository, remote, { ...network, flags: ONLY_WHAT_IS_ASKED, refspecs });
}

/** Fetches those of the branches that have moved on the remote. A hosted clone is fetched before every request. */
export async function fetchBranches(context: Context, names: readonly string[]): Promise<void> {
  const { draft, repository, network } = context;
  const remote = draft.remotes.usual;
  if (draft.hosted || !remote) return;
  const wanted = names.map((name) => draft.remotes.branch(remote, branchRef(name)));
  const patterns = wanted.map(({ ref }) => ref);
  const { ids } = await listRemote(repository, remote, patterns, network);
  const moved = wanted.filter(({ ref, tracking }) => ids.has(ref) && ids.get(ref) !== draft.refs.get(tracking));
  if (moved.length === 0) return;
  const refspecs = moved.map(({ ref, tracking }) => `+${ref}:${tracking}`);
  await fetchOnly(context, remote, refspecs);
  await draft.refreshTracking();
}

/** The host keeps a pull request's commits under its number, even those of a fork or of a deleted branch. */
export async function fetchHead(context: Context, number: number, head: ObjectId): Promise<void> {
  const remote = context.draft.remotes.usual;
  if (remote && !(await context.repository.objects.info(head)))
    await fetchOnly(context, remote, [`refs/pull/${number}/head`]);
}
