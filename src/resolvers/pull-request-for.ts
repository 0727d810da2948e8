import { readCommit } from '../git/commits.js';
import { aheadBehind } from '../git/history.js';
import { branchRef, type RefName, shortName } from '../git/names.js';
import type { Args } from '../specs/specs.js';
import { counted } from '../text/phrases.js';
import { Refusal } from '../text/problem.js';
import { askWhichRef, branchToChange, requireCommits } from './branches.js';
import type { Context } from './context.js';
import { Question, RefusalWithOffers } from './questions.js';
import { fetchedBranches } from './which-remote.js';

export interface WantedPullRequest {
  remote: string;
  /** `head` and `base` are branch names on the remote. */
  head: string;
  base: string;
  title: string;
  commits: number;
  /** Set where the remote lacks some of the branch's commits. */
  pushFirst?: { reason: string; args: Args<'push'> & { branch: string } };
}

export async function pullRequestFor(context: Context, args: Args<'open_pr'>): Promise<WantedPullRequest> {
  const { draft, repository } = context;
  const branch = requireCommits(await branchToChange(context, args.branch));
  if (!branch.ref)
    throw new RefusalWithOffers('A pull request needs a branch, and you are on none.', 'Make a branch here first.', [
      { label: 'Make a branch here', instead: [{ name: 'create_branch', args: { switchTo: true } }] },
    ]);
  const upstream = draft.upstream(branch.ref);
  const remote = args.remote ?? upstream?.remote ?? draft.remotes.usual;
  if (!remote || !draft.remotes.names.includes(remote))
    throw new Refusal(
      `This repository has no remote${remote ? ` called ${remote}` : ''} to open a pull request on.`,
      'Add one with `git remote add origin URL`, then ask again.',
    );
  const base = baseOf(context, remote, args.target);
  if (base === branch.ref)
    throw new RefusalWithOffers(
      `A pull request goes from one branch into another, and both would be ${branch.name}`,
      'Name the branch that holds your work, or move your commits to a new one.',
      [{ label: 'List the branches', instead: [{ name: 'list_branches', args: {} }] }],
    );
  const baseTip = draft.refs.get(draft.remotes.branch(remote, base).tracking) ?? branch.tip;
  const { ahead } = await aheadBehind(repository, branch.tip, baseTip);
  if (ahead === 0)
    throw new Refusal(
      `${branch.name} has no commits that ${shortName(base)} lacks.`,
      'Commit your work, then ask again.',
    );

  // A branch started from origin/main tracks it, but is not published as it.
  const isPublishedAs = upstream?.remote === remote && upstream.ref !== base;
  const published = isPublishedAs ? upstream : draft.remotes.branch(remote, branch.ref);
  const head = shortName(published.ref);
  const wanted = {
    remote,
    head,
    base: shortName(base),
    title: args.message ?? (await readCommit(repository, branch.tip)).subject,
    commits: ahead,
  };

  const pushed = draft.refs.get(published.tracking);
  const unpushed = pushed && (await aheadBehind(repository, branch.tip, pushed)).ahead;
  if (unpushed === 0) return wanted;
  const lack = unpushed ? `has ${counted(unpushed, 'commit')} that ${remote} lacks` : `is not on ${remote} yet`;
  return {
    ...wanted,
    pushFirst: {
      reason: `${branch.name} ${lack}`,
      args: { branch: branch.name, remote, target: upstream ? head : undefined },
    },
  };
}

/** The base, by its name on the remote. */
function baseOf(context: Context, remote: string, target: string | undefined): RefName {
  const { draft } = context;
  const onRemote = fetchedBranches(draft, remote);
  if (onRemote.length === 0)
    throw new Refusal(
      `I know of no branch on ${remote} to merge into.`,
      'Fetch, or push the base branch, then ask again.',
    );
  if (target) {
    const names = [target, target.replace(`${remote}/`, '')].map(branchRef);
    return names.find((ref) => onRemote.includes(ref)) ?? askWhichRef(context, target, onRemote, `branch on ${remote}`);
  }
  const usual = draft.remotes.defaultBranch(remote);
  if (!usual) throw new Question('Which branch should it be merged into?', [], { asks: 'target' });
  return usual;
}
