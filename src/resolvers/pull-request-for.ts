import { readCommit } from '../git/commits.js';
import { aheadBehind } from '../git/history.js';
import { branchRef, isBranch, type RefName, shortName } from '../git/names.js';
import type { Intent } from '../language/intent.js';
import { counted } from '../text/phrases.js';
import { Refusal } from '../text/problem.js';
import { askWhichRef, branchToChange, requireCommits } from './branches.js';
import type { Context } from './context.js';
import { Question, RefusalWithOffers } from './questions.js';

export interface WantedPullRequest {
  remote: string;
  /** Both by their names on the remote. */
  head: string;
  base: string;
  title: string;
  commits: number;
  /** Where the remote lacks some of the branch. */
  pushFirst?: { reason: string; intent: Intent };
}

/** The pull request that a request asks for. */
export async function pullRequestFor(context: Context): Promise<WantedPullRequest> {
  const { intent, draft, repository } = context;
  const line = requireCommits(await branchToChange(context, intent.branch ?? intent.source));
  if (!line.ref)
    throw new RefusalWithOffers('A pull request needs a branch, and you are on none.', 'Make a branch here first.', [
      { label: 'Make a branch here', instead: [{ name: 'create_branch', switchTo: true }] },
    ]);
  const upstream = draft.upstream(line.ref);
  const remote = intent.remote ?? upstream?.remote ?? draft.remotes.usual;
  if (!remote || !draft.remotes.names.includes(remote))
    throw new Refusal(
      `This repository has no remote${remote ? ` called ${remote}` : ''} to open a pull request on.`,
      'Add one with `git remote add origin URL`, then ask again.',
    );
  const base = baseOf(context, remote);
  if (base === line.ref)
    throw new RefusalWithOffers(
      `A pull request goes from one branch into another, and both would be ${line.name}`,
      'Name the branch that holds your work, or move your commits to a new one.',
      [{ label: 'List the branches', instead: [{ name: 'list_branches' }] }],
    );
  const baseTip = draft.refs.get(draft.remotes.branch(remote, base).tracking) ?? line.tip;
  const { ahead } = await aheadBehind(repository, line.tip, baseTip);
  if (ahead === 0)
    throw new Refusal(
      `${line.name} has no commits that ${shortName(base)} lacks.`,
      'Commit your work, then ask again.',
    );

  // A branch started from origin/main tracks it, but is not published as it.
  const isPublishedAs = upstream?.remote === remote && upstream.ref !== base;
  const published = isPublishedAs ? upstream : draft.remotes.branch(remote, line.ref);
  const head = shortName(published.ref);
  const wanted = {
    remote,
    head,
    base: shortName(base),
    title: intent.message ?? (await readCommit(repository, line.tip)).subject,
    commits: ahead,
  };

  const pushed = draft.refs.get(published.tracking);
  const unpushed = pushed && (await aheadBehind(repository, line.tip, pushed)).ahead;
  if (unpushed === 0) return wanted;
  const lack = unpushed ? `has ${counted(unpushed, 'commit')} that ${remote} lacks` : `is not on ${remote} yet`;
  return {
    ...wanted,
    pushFirst: {
      reason: `${line.name} ${lack}`,
      intent: { name: 'push', branch: line.name, remote, target: upstream ? head : undefined },
    },
  };
}

/** The base, by its name on the remote. */
function baseOf(context: Context, remote: string): RefName {
  const { intent, draft } = context;
  const onRemote = [...draft.refs.keys()].flatMap((ref) => {
    if (draft.hosted) return isBranch(ref) ? [ref] : [];
    const branch = draft.remotes.behind(ref);
    return branch?.remote === remote ? [branch.ref] : [];
  });
  if (onRemote.length === 0)
    throw new Refusal(
      `I know of no branch on ${remote} to merge into.`,
      'Fetch, or push the base branch, then ask again.',
    );
  if (intent.target) {
    const names = [intent.target, intent.target.replace(`${remote}/`, '')].map(branchRef);
    return (
      names.find((ref) => onRemote.includes(ref)) ??
      askWhichRef(context, intent.target, onRemote, `branch on ${remote}`)
    );
  }
  const usual = draft.remotes.defaultBranch(remote);
  if (!usual) throw new Question('Which branch should it be merged into?', [], { asks: 'target' });
  return usual;
}
