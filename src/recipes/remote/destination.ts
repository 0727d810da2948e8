import { branchRef, isBranch, isValidRefName, type RefName, shortName } from '../../git/names.js';
import { THIS_REPOSITORY } from '../../git/remote-urls.js';
import type { Branch } from '../../resolvers/branches.js';
import { askWhichRef } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import type { Offer } from '../../resolvers/questions.js';
import { decide, RefusalWithOffers } from '../../resolvers/questions.js';
import { remoteRefs } from '../../resolvers/remote-refs.js';
import { namedOnRemote, pushRemoteOf, trackingName, whichRemote } from '../../resolvers/which-remote.js';
import { Refusal } from '../../text/problem.js';
import type { RemoteBranch } from '../../workspace/view/remotes.js';
import { destinationsOf, pushesToUpstream, pushPatterns } from './push-rules.js';

/** A branch on a remote, named as "x" or "origin/x". It need not exist. */
export function remoteBranchNamed(context: Context, name: string, remote?: string, configured?: string): RemoteBranch {
  const { draft } = context;
  const branch =
    namedOnRemote(draft, name, remote) ??
    draft.remotes.branch(
      whichRemote(context, remote, configured),
      name.startsWith('refs/') ? (name as RefName) : branchRef(name),
    );
  if (isValidRefName(shortName(branch.ref))) return branch;
  throw new Refusal(`Git does not allow a branch called ${name}`, 'Check the name, then ask again.');
}

/** The branch itself if the remote has it. Otherwise asks which of the remote's branches is meant. */
export async function existingOnRemote(context: Context, branch: RemoteBranch): Promise<RemoteBranch> {
  const { remote, ref } = branch;
  const there = [...(await remoteRefs(context, remote)).keys()];
  if (there.includes(ref)) return branch;
  const meant = askWhichRef(context, shortName(ref), there.filter(isBranch), `branch on ${remote}`);
  return context.draft.remotes.branch(remote, meant);
}

/** The remote branch that `git push` would send a branch to. Undefined for a detached HEAD that no refspec covers. */
export function destinationOf(
  context: Context,
  branch: Branch,
  namedRemote: string | undefined,
): RemoteBranch | undefined {
  const { draft } = context;
  const configured = pushRemoteOf(draft, branch.ref);
  const local = configured === THIS_REPOSITORY && !namedRemote && branch.ref && localDestination(context, branch.ref);
  if (local) return local;
  const remote = whichRemote(context, namedRemote, configured);
  const patterns = pushPatterns(draft, remote);
  const [mapped] = patterns ? destinationsOf(draft, patterns.refspecs, branch.ref) : [];
  if (mapped) return draft.remotes.branch(remote, mapped);
  if (!branch.ref) return undefined;
  const sameName = draft.remotes.branch(remote, branch.ref);
  const upstream = draft.pulledFrom(branch.ref);
  if (upstream?.remote !== remote || upstream.ref === branch.ref || patterns) return sameName;
  if (pushesToUpstream(draft)) return upstream;
  if (draft.config.get('push.default') === 'current') return sameName;
  // A branch begun from origin/main tracks it, and is seldom meant to land there.
  const ref = decide<RefName>(context, `destination:${branch.ref}`, {
    text: `${branch.name} tracks ${trackingName(upstream)}, which has another name. Which do you mean?`,
    options: [sameName, upstream].map((remoteBranch) => ({
      label: trackingName(remoteBranch),
      value: remoteBranch.ref,
    })),
  });
  return ref === upstream.ref ? upstream : sameName;
}

export function refuseDetachedHead(offers: Offer[] = []): never {
  throw new RefusalWithOffers(
    'You are on a detached HEAD, which has no branch on the remote.',
    'Name the branch that you mean.',
    offers,
  );
}

/** Where the remote is ".", git pushes to another branch of this repository. Undefined if the user means a real remote. */
function localDestination(context: Context, branch: RefName): RemoteBranch | undefined {
  const { draft } = context;
  const upstream = draft.pulledFrom(branch);
  const local = upstream?.remote === THIS_REPOSITORY && upstream.ref !== branch ? upstream : undefined;
  const name = shortName(branch);
  const choice =
    local && pushesToUpstream(draft)
      ? 'local'
      : decide(context, `own-repository:${branch}`, {
          text: `The remote of ${name} is ".", which is this repository itself. Where should it go?`,
          options: [
            { label: `To ${draft.remotes.usual ?? 'a remote'}`, value: 'remote' },
            ...(local ? [{ label: `To your own ${trackingName(local)}`, value: 'local' }] : []),
          ],
        });
  if (choice === 'remote' || !local) return undefined;
  if (local.ref !== draft.head) return local;
  throw new RefusalWithOffers(
    `${name} is pushed to your own ${trackingName(local)}, which is checked out.`,
    'Merge it instead.',
    [{ label: `Merge ${name}`, instead: [{ name: 'merge', args: { source: name } }] }],
  );
}
