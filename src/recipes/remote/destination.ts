import { branchRef, isValidRefName, type RefName, shortName } from '../../git/names.js';
import { THIS_REPOSITORY } from '../../git/remote-urls.js';
import type { Branch } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { decide, RefusalWithOffers } from '../../resolvers/questions.js';
import { namedOnRemote, placeOf, pushRemoteOf, whichRemote } from '../../resolvers/which-remote.js';
import { Refusal } from '../../text/problem.js';
import type { RemoteBranch } from '../../workspace/view/remotes.js';
import { pushesToUpstream, pushPatterns, sentTo } from './push-rules.js';

/** A branch on a remote, named as "x" or "origin/x". It need not exist. */
export function remoteBranchNamed(context: Context, name: string, usualRemote?: string): RemoteBranch {
  const { draft } = context;
  const branch =
    namedOnRemote(draft, name) ??
    draft.remotes.branch(
      whichRemote(context, usualRemote),
      name.startsWith('refs/') ? (name as RefName) : branchRef(name),
    );
  if (isValidRefName(shortName(branch.ref))) return branch;
  throw new Refusal(`Git does not allow a branch called ${name}`, 'Check the name, then ask again.');
}

/** The remote branch that a line is pushed to, unless `named` says otherwise. */
export function destinationOf(context: Context, line: Branch, named?: string): RemoteBranch {
  const { draft, intent } = context;
  const usual = pushRemoteOf(draft, line.ref);
  if (named) return remoteBranchNamed(context, named, usual);
  const isOwn = usual === THIS_REPOSITORY && !intent.remote;
  const local = isOwn && line.ref ? localDestination(context, line.ref) : undefined;
  if (local) return local;
  const remote = whichRemote(context, usual);
  const patterns = draft.hosted ? undefined : pushPatterns(draft, remote);
  const [mapped] = patterns ? sentTo(draft, patterns.refspecs, line.ref) : [];
  if (mapped) return draft.remotes.branch(remote, mapped);
  if (!line.ref) {
    throw new RefusalWithOffers(
      'You are on a detached HEAD, which has no branch on the remote.',
      'Name the branch that you mean.',
      intent.name === 'push'
        ? [{ label: 'Make a branch here, then push it', instead: [{ name: 'create_branch', switchTo: true }, intent] }]
        : [],
    );
  }
  const namesake = draft.remotes.branch(remote, line.ref);
  const upstream = draft.pulledFrom(line.ref);
  if (upstream?.remote !== remote || upstream.ref === line.ref || patterns) return namesake;
  if (pushesToUpstream(draft)) return upstream;
  if (draft.config.get('push.default') === 'current') return namesake;
  // A branch begun from origin/main tracks it, and is seldom meant to land there.
  const ref = decide<RefName>(context, `destination:${line.ref}`, {
    text: `${line.name} tracks ${placeOf(upstream)}, which has another name. Which do you mean?`,
    options: [namesake, upstream].map((branch) => ({ label: placeOf(branch), value: branch.ref })),
  });
  return ref === upstream.ref ? upstream : namesake;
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
            ...(local ? [{ label: `To your own ${placeOf(local)}`, value: 'local' }] : []),
          ],
        });
  if (choice === 'remote' || !local) return undefined;
  if (local.ref !== draft.head) return local;
  throw new RefusalWithOffers(
    `${name} is pushed to your own ${placeOf(local)}, which is checked out.`,
    'Merge it instead.',
    [{ label: `Merge ${name}`, instead: [{ name: 'merge', source: name }] }],
  );
}
