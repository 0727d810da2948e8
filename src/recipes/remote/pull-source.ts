import { abbreviated, branchRef, isBranch, shortName } from '../../git/names.js';
import { THIS_REPOSITORY } from '../../git/remote-urls.js';
import { askWhichRef, type Branch } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { fetchBranch, fetchFor, listingOf } from '../../resolvers/fetching.js';
import { type Offer, RefusalWithOffers } from '../../resolvers/questions.js';
import { fetchRemoteOf, requireOnRemote, whichRemote } from '../../resolvers/which-remote.js';
import type { Args } from '../../specs/specs.js';
import { git } from '../../text/shell.js';
import type { Draft } from '../../workspace/view/draft.js';
import type { RemoteBranch } from '../../workspace/view/remotes.js';
import { type Source, sourceAt } from '../integrate/source.js';

export interface PullSource {
  branch: RemoteBranch;
  source: Source;
  /** The local branch tracks it, so git needs no names to find it. */
  isUpstream: boolean;
  /** Git has a ref for it, with a reflog. One from a URL, or that the fetch refspecs leave out, has none. */
  isStored: boolean;
  fetchCommand: string;
}

type SourceArgs = Pick<Args<'pull'>, 'source' | 'remote'>;

/** Fetches the remote branch to pull or reset to: the one named, else the upstream, else the one of the same name. */
export async function fetchPullSource(context: Context, branch: Branch, args: SourceArgs): Promise<PullSource> {
  const { draft } = context;
  const { remotes } = draft;
  const upstream = branch.ref ? draft.pulledFrom(branch.ref) : undefined;
  const asked = namesAsked(draft, args);
  const remote =
    upstream?.remote === THIS_REPOSITORY && !asked.remote && !asked.name
      ? THIS_REPOSITORY
      : whichRemote(context, asked.remote, fetchRemoteOf(draft, branch.ref));
  await fetchFor(context, remote);

  const ref = asked.name ? branchRef(asked.name) : upstream?.remote === remote ? upstream.ref : branch.ref;
  let remoteBranch = asked.branch ?? (ref ? remotes.branch(remote, ref) : undefined);
  if (!remoteBranch || !(await fetchBranch(context, remoteBranch))) {
    if (!asked.name) throw noSource(context, branch, remote, upstream);
    const known = [...(await listingOf(context, remote)).ids.keys()].filter(isBranch);
    remoteBranch = remotes.branch(remote, askWhichRef(context, asked.name, known, `branch on ${remote}`));
    await fetchBranch(context, remoteBranch);
  }
  const source = await sourceAt(context, remoteBranch.tracking);
  if (!upstream && !asked.name) context.report.note(`${branch.name} has no upstream, so I am using ${source.name}`);
  const isStored = remote === THIS_REPOSITORY || remotes.storedAs(remote, remoteBranch.ref) !== undefined;
  return {
    branch: remoteBranch,
    source: isStored ? source : { ...source, revision: abbreviated(source.tip) },
    isUpstream: remoteBranch.tracking === upstream?.tracking,
    isStored,
    fetchCommand: git('fetch', remote, ...(isStored ? [] : [shortName(remoteBranch.ref)])),
  };
}

/** Either argument may be given as origin/main, and `source` may be just a remote. */
function namesAsked(
  { remotes }: Draft,
  { source, remote }: SourceArgs,
): { remote?: string; name?: string; branch?: RemoteBranch } {
  const [inSource, inRemote] = [source, remote].map((text) => {
    const tracking = `refs/remotes/${text}` as const;
    return text ? (remotes.fetchedInto(tracking) ?? remotes.behind(tracking)) : undefined;
  });
  if (inSource) requireOnRemote(inSource, inRemote?.remote ?? remote);
  const branch = inSource ?? inRemote;
  if (branch) return { remote: branch.remote, name: shortName(branch.ref), branch };
  return !remote && source && remotes.names.includes(source) ? { remote: source } : { remote, name: source };
}

function noSource({ draft }: Context, branch: Branch, remote: string, upstream?: RemoteBranch): RefusalWithOffers {
  const defaultBranch = draft.remotes.defaultBranch(remote);
  const source = defaultBranch && shortName(draft.remotes.branch(remote, defaultBranch).tracking);
  const offers: Offer[] = source ? [{ label: `Use ${source} instead`, with: { source, remote } }] : [];
  if (!branch.ref)
    return new RefusalWithOffers(
      'A detached HEAD follows no remote branch.',
      'Switch to a branch, or name the one you mean.',
      offers,
    );
  if (branch.tip)
    offers.push({ label: `Push ${branch.name}`, instead: [{ name: 'push', args: { branch: branch.name, remote } }] });
  return new RefusalWithOffers(
    upstream?.remote === remote
      ? `${branch.name} follows ${shortName(upstream.tracking)}, which is not on the remote. It may have been merged and deleted.`
      : `${branch.name} has no upstream on ${remote}, and no branch there has its name.`,
    'Name the remote branch that you mean, or push this one first.',
    offers,
  );
}
