import { mergeBase } from '../../git/history.js';
import { isBranch, isTracking, type ObjectId, shortName } from '../../git/names.js';
import { type Branch, branchOf, requireCommits } from '../../resolvers/branches.js';
import { describeCommit, findCommit, findRef } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { pullRequestCommits } from '../../resolvers/pull-requests/commits.js';
import { areAtTip, pickCommits } from '../../resolvers/selection.js';
import type { CommitSelection, Point } from '../../specs/kinds.js';
import { byRevision } from '../../specs/kinds.js';
import type { Args } from '../../specs/specs.js';
import { counted } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { requireAtMostOne } from '../contradictions.js';
import { defaultBranchOf } from '../default-branch.js';
import { remoteCopyOf } from '../remote-copy.js';

export interface Side {
  /** Null for the empty tree that comes before the first commit. */
  id: ObjectId | null;
  name: string;
}

export interface Sides {
  from: Side;
  to: Side;
  /** The second side is what is checked out, uncommitted work included. */
  includesUncommitted?: boolean;
}

const UPSTREAM = /^(@\{u(pstream)?\}|upstream|remote)$/i;

const sideOf = ({ tip, name }: Branch): Side => ({ id: tip, name });

/** The two points that the request compares, or null where it is about uncommitted work alone. */
export async function sidesToCompare(context: Context, branch: Branch, args: Args<'diff'>): Promise<Sides | null> {
  const { from, to, commits, pullRequest, remote, upstream = Boolean(remote) } = args;
  requireAtMostOne({
    'a pull request': pullRequest,
    'a selection of commits': commits,
    'a comparison': from || upstream,
  });
  requireAtMostOne({ 'a second side': to, "a comparison with the remote's copy": upstream });
  if (to && !from) throw new Refusal('A comparison needs an older side too.', 'Name what to compare it with.');
  if (commits) return aroundCommits(context, branch, commits);
  if (pullRequest) {
    const found = await pullRequestCommits(context, pullRequest, { branch: args.branch });
    const side = (id: ObjectId): Promise<Side> => sideAt(context, branch, byRevision(id));
    return { from: await side(await found.start()), to: await side(found.commits[0].id) };
  }
  let sides: Sides | null;
  if (upstream) sides = await againstRemote(context, branch, from, remote);
  else if (from && (to || args.mergeBase))
    sides = { from: await sideAt(context, branch, from), to: to ? await sideAt(context, branch, to) : sideOf(branch) };
  else sides = from ? await againstBranch(context, branch, from) : await defaultSides(context, branch, args);
  return sides && args.mergeBase ? fromMergeBase(context, sides.from, sides.to) : sides;
}

async function defaultSides(
  context: Context,
  branch: Branch,
  { area, branch: branchName }: Args<'diff'>,
): Promise<Sides | null> {
  const copy = context.draft.workingCopy;
  if (copy && (area || !branchName)) return null;
  return (await ownWork(context, branch)) ?? (copy && { from: upstreamOf(context, branch), to: sideOf(branch) });
}

function branchAt(context: Context, point: Point): Branch | undefined {
  const ref = point.by === 'revision' && findRef(context, point.text);
  return ref && isBranch(ref) ? branchOf(context.draft, ref) : undefined;
}

async function againstBranch(context: Context, branch: Branch, from: Point): Promise<Sides> {
  const named = branchAt(context, from);
  // Nobody means to compare a branch with itself, or to see it backwards from a default branch that they are not on.
  const meansOwnWork =
    named?.ref === branch.ref || (!branch.checkedOut && branch.ref === defaultBranchOf(context.draft));
  const own = named && meansOwnWork && (await ownWork(context, named));
  return (
    own || { from: await sideAt(context, branch, from), to: sideOf(branch), includesUncommitted: branch.checkedOut }
  );
}

async function againstRemote(
  context: Context,
  branch: Branch,
  from: Point | undefined,
  remote?: string,
): Promise<Sides> {
  const ref = from?.by === 'revision' && findRef(context, from.text);
  // These name the remote's copy already: a remote-tracking branch, and any branch where there is no checkout.
  if (from && (!context.draft.workingCopy || (ref && isTracking(ref)))) return againstBranch(context, branch, from);
  const local = from && branchAt(context, from);
  if (from && !local) return { from: await sideAt(context, branch, from), to: upstreamOf(context, branch, remote) };
  return { from: upstreamOf(context, local ?? branch, remote), to: sideOf(local ?? branch) };
}

async function sideAt(context: Context, branch: Branch, point: Point): Promise<Side> {
  const word = point.by === 'revision' ? point.text : '';
  if (word && !findRef(context, word)) {
    if (context.draft.remotes.names.includes(word)) return upstreamOf(context, branch, word);
    if (UPSTREAM.test(word)) return upstreamOf(context, branch);
  }
  const commit = await findCommit(context, branch, point);
  return { id: commit.id, name: word && findRef(context, word) ? word : describeCommit(commit) };
}

function upstreamOf(context: Context, branch: Branch, remote?: string): Side {
  return sideOf(remoteCopyOf(context, branch, remote));
}

/** What a branch has added since it left the default one. Null for the default branch itself. */
async function ownWork(context: Context, branch: Branch): Promise<Sides | null> {
  const base = defaultBranchOf(context.draft);
  if (!base || base === branch.ref || !branch.tip) return null;
  const other = { id: context.draft.refs.get(base) ?? null, name: shortName(base) };
  return fromMergeBase(context, other, { id: branch.tip, name: branch.name });
}

async function fromMergeBase({ repository }: Context, other: Side, to: Side): Promise<Sides> {
  const base = other.id && to.id && (await mergeBase(repository, other.id, to.id));
  return { from: !base || base === other.id ? other : { id: base, name: `where it left ${other.name}` }, to };
}

async function aroundCommits(context: Context, branch: Branch, selection: CommitSelection): Promise<Sides> {
  const commits = await pickCommits(context, requireCommits(branch), selection);
  const [newest, oldest] = [commits[0], commits.at(-1)];
  if (!newest || !oldest) throw new Refusal('That range holds no commits.', 'Say "log" to see the history.');
  if (!areAtTip({ ...branch, tip: newest.id }, commits))
    throw new Refusal(
      'Those commits do not follow one another, and I can compare only two things at a time.',
      'Name two branches or commits.',
    );
  return {
    from: { id: oldest.parents[0] ?? null, name: `${counted(commits.length, 'commit')} earlier` },
    to: { id: newest.id, name: newest.id === branch.tip ? branch.name : describeCommit(newest) },
  };
}
