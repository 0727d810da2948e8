import { abbreviated, branchRef, isBranch, isValidRefName, shortName } from '../../git/names.js';
import { THIS_REPOSITORY } from '../../git/remote-urls.js';
import type { Intent } from '../../language/intent.js';
import { askWhichRef, type Branch } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { fetchBranch, fetchFor, listingOf } from '../../resolvers/fetching.js';
import { type Offer, RefusalWithOffers } from '../../resolvers/questions.js';
import { fetchRemoteOf, whichRemote } from '../../resolvers/which-remote.js';
import { git } from '../../text/shell.js';
import type { RemoteBranch } from '../../workspace/view/remotes.js';
import { type Source, sourceAt } from '../integrate/source.js';

export interface Counterpart {
  branch: RemoteBranch;
  source: Source;
  /** The line tracks it, so git needs no names to find it. */
  isUpstream: boolean;
  /** Git has a ref for it, with a reflog. One from a URL, or that the fetch refspecs leave out, has none. */
  isStored: boolean;
  fetchCommand: string;
}

/** The remote branch that a line is to follow, freshly fetched: the one named, else its upstream, else its namesake. */
export async function fetchCounterpart(context: Context, line: Branch): Promise<Counterpart> {
  const { draft, intent } = context;
  const { remotes } = draft;
  const upstream = line.ref ? draft.pulledFrom(line.ref) : undefined;
  const asked = namesAsked(context);
  const remote =
    upstream?.remote === THIS_REPOSITORY && !asked.remote && !asked.name
      ? THIS_REPOSITORY
      : whichRemote({ ...context, intent: { ...intent, remote: asked.remote } }, fetchRemoteOf(draft, line.ref));
  await fetchFor(context, remote);

  const ref = asked.name ? branchRef(asked.name) : upstream?.remote === remote ? upstream.ref : line.ref;
  let branch = asked.branch ?? (ref ? remotes.branch(remote, ref) : undefined);
  if (!branch || !(await fetchBranch(context, branch))) {
    if (!asked.name) throw nothingToFollow(context, line, remote, upstream);
    const known = [...(await listingOf(context, remote)).ids.keys()].filter(isBranch);
    branch = remotes.branch(remote, askWhichRef(context, asked.name, known, `branch on ${remote}`));
    await fetchBranch(context, branch);
  }
  const source = await sourceAt(context, branch.tracking);
  if (!upstream && !asked.name) context.report.note(`${line.name} has no upstream, so I am using ${source.name}`);
  const isStored = remote === THIS_REPOSITORY || remotes.storedAs(remote, branch.ref) !== undefined;
  return {
    branch,
    source: isStored ? source : { ...source, revision: abbreviated(source.tip) },
    isUpstream: branch.tracking === upstream?.tracking,
    isStored,
    fetchCommand: git('fetch', remote, ...(isStored ? [] : [shortName(branch.ref)])),
  };
}

/** The remote and branch of a request, for commands to run where the names cannot be checked. */
export function namesAtHome({ remote, source }: Intent): string[] {
  const [, prefix, name = source] = /^(origin|upstream)\/(.+)$/.exec(source ?? '') ?? [];
  const names = name ? [prefix ?? remote ?? 'origin', name] : remote ? [remote] : [];
  return names.every(isValidRefName) ? names : [];
}

/** People give a remote, a branch or both, as origin/main, in either place. */
function namesAsked({ draft, intent }: Context): { remote?: string; name?: string; branch?: RemoteBranch } {
  const { names } = draft.remotes;
  for (const text of [intent.source, intent.remote]) {
    const tracking = `refs/remotes/${text}` as const;
    const branch = text && (draft.remotes.fetchedInto(tracking) ?? draft.remotes.behind(tracking));
    if (branch) return { remote: branch.remote, name: shortName(branch.ref), branch };
  }
  const isRemote = !intent.remote && intent.source && names.includes(intent.source);
  return isRemote ? { remote: intent.source } : { remote: intent.remote, name: intent.source };
}

function nothingToFollow(
  { draft, intent }: Context,
  line: Branch,
  remote: string,
  upstream?: RemoteBranch,
): RefusalWithOffers {
  const trunk = draft.remotes.defaultBranch(remote);
  const source = trunk && shortName(draft.remotes.branch(remote, trunk).tracking);
  const offers: Offer[] = source ? [{ label: `Use ${source} instead`, instead: [{ ...intent, source }] }] : [];
  if (!line.ref)
    return new RefusalWithOffers(
      'A detached HEAD follows no remote branch.',
      'Switch to a branch, or name the one you mean.',
      offers,
    );
  if (line.tip) offers.push({ label: `Push ${line.name}`, instead: [{ name: 'push', branch: line.name, remote }] });
  return new RefusalWithOffers(
    upstream?.remote === remote
      ? `${line.name} follows ${shortName(upstream.tracking)}, which is not on the remote. It may have been merged and deleted.`
      : `${line.name} has no upstream on ${remote}, and no branch there has its name.`,
    'Name the remote branch that you mean, or push this one first.',
    offers,
  );
}
