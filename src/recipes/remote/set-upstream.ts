import { type RefName, shortName } from '../../git/names.js';
import { askWhichRef, branchToChange, requireCommits } from '../../resolvers/branches.js';
import { fetchFor } from '../../resolvers/fetching.js';
import { RefusalWithOffers } from '../../resolvers/questions.js';
import { fetchedBranches, trackingName } from '../../resolvers/which-remote.js';
import { Refusal } from '../../text/problem.js';
import { git } from '../../text/shell.js';
import type { Draft } from '../../workspace/view/draft.js';
import type { Handler, Outcome } from '../recipe.js';
import { track, untrack } from './branch-settings.js';
import { remoteBranchNamed } from './destination.js';

export const setUpstream: Handler<'set_upstream'> = async (context, args) => {
  const { draft } = context;
  const { target, unset } = args;
  if (unset && (target || args.remote))
    throw new Refusal('A branch cannot both track something and track nothing.', 'Ask for one of the two.');
  const branch = requireCommits(await branchToChange(context, args.branch));
  if (!branch.ref) throw new Refusal('A detached HEAD cannot track anything.', 'Switch to a branch, then ask again.');
  if (unset) return unsetUpstream(draft, branch.ref);
  const named = target && !draft.remotes.names.includes(target) ? target : undefined;
  let upstream = remoteBranchNamed(context, named ?? branch.name, args.remote, named ? undefined : target);
  const { remote } = upstream;
  if (!draft.refs.has(upstream.tracking)) await fetchFor(context, remote);
  if (!draft.refs.has(upstream.tracking)) {
    if (upstream.ref === branch.ref) {
      throw new RefusalWithOffers(
        `${remote} has no branch called ${branch.name} yet.`,
        'A first push makes it, and tracks it.',
        [
          {
            label: `Push ${branch.name} to ${remote}`,
            instead: [{ name: 'push', args: { branch: branch.name, remote } }],
          },
        ],
      );
    }
    upstream = draft.remotes.branch(
      remote,
      askWhichRef(context, shortName(upstream.ref), fetchedBranches(draft, remote), `branch on ${remote}`),
    );
  }
  if (draft.upstream(branch.ref)?.tracking === upstream.tracking)
    throw new Refusal(
      `${branch.name} already tracks ${trackingName(upstream)}`,
      'Say "status" to see how the two compare.',
    );
  track(draft, branch.ref, upstream);
  return {
    summary: `make ${branch.name} track ${trackingName(upstream)}`,
    commands: [git('branch', `--set-upstream-to=${trackingName(upstream)}`, branch.name)],
  };
};

function unsetUpstream(draft: Draft, branch: RefName): Outcome {
  const [name, upstream] = [shortName(branch), draft.pulledFrom(branch)];
  if (!upstream) throw new Refusal(`${name} tracks no remote branch.`, 'There is nothing to change.');
  untrack(draft, branch);
  return {
    summary: `make ${name} stop tracking ${shortName(upstream.tracking)}`,
    commands: [git('branch', '--unset-upstream', name)],
  };
}
