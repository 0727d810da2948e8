import { mergeBase } from '../../git/history.js';
import { isBranch, type ObjectId, shortName } from '../../git/names.js';
import { type Branch, branchOf, requireCommits } from '../../resolvers/branches.js';
import { describeCommit, findCommit, findRef } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { pickCommits } from '../../resolvers/selection.js';
import type { Point } from '../../specs/kinds.js';
import { counted } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { commitsIn } from '../../translation/selections.js';
import { remoteCopyOf } from '../remote-copy.js';
import { trunkOf } from '../trunk.js';

export interface Side {
  /** Null for the emptiness before the first commit. */
  id: ObjectId | null;
  name: string;
}

export interface Sides {
  from: Side;
  to: Side;
  /** The second side is what is checked out, uncommitted work included. */
  reachesFiles?: boolean;
}

const UPSTREAM = /^(@\{u(pstream)?\}|upstream|remote)$/i;

const sideOf = ({ tip, name }: Branch): Side => ({ id: tip, name });

/** The two points that the request compares, or null where it is about uncommitted work alone. */
export async function sidesToCompare(context: Context, line: Branch): Promise<Sides | null> {
  const { intent, draft } = context;
  const here = sideOf(line);
  const named = namedPoints(context);
  const [first, second] = named;
  if (named.length > 2) throw new Refusal('I can compare only two things at a time.', 'Name two branches or commits.');
  if (first && second) return { from: await sideAt(context, line, first), to: await sideAt(context, line, second) };
  if (first && intent.branch && intent.target) return sinceParting(context, await sideAt(context, line, first), here);
  if (first) {
    const ref = first.by === 'revision' ? findRef(context, first.text) : undefined;
    if (ref && isBranch(ref) && !draft.hosted && (intent.remote || intent.where === 'remote')) {
      const local = branchOf(draft, ref);
      return { from: upstreamOf(context, local, intent.remote), to: sideOf(local) };
    }
    // Nobody means to compare a branch with itself, or to see a branch backwards from the default one.
    const isOwn = ref === line.ref || (draft.hosted && line.ref === trunkOf(draft));
    const own = ref && isBranch(ref) && isOwn && (await ownWork(context, branchOf(draft, ref)));
    return own || { from: await sideAt(context, line, first), to: here, reachesFiles: line.checkedOut };
  }
  if (intent.count || intent.range) return stretch(context, line);
  if (intent.unpushed) return sinceParting(context, upstreamOf(context, line), here);
  if (intent.remote || intent.where === 'remote') return { from: upstreamOf(context, line, intent.remote), to: here };
  if (draft.hosted ? intent.area : !intent.branch) return null;
  return (await ownWork(context, line)) ?? (draft.hosted ? null : { from: upstreamOf(context, line), to: here });
}

function namedPoints({ intent }: Context): Point[] {
  const { commits, range, at, target, source, since } = intent;
  const other = target ?? source;
  if (commits) return commits;
  if (range && !range.inclusive) return range.to ? [range.from, range.to] : [range.from];
  if (other) return [{ by: 'revision', text: other }];
  if (since) return [{ by: 'time', at: since }];
  return at ? [at] : [];
}

async function sideAt(context: Context, line: Branch, point: Point): Promise<Side> {
  const word = point.by === 'revision' ? point.text : '';
  if (word && !findRef(context, word)) {
    if (context.draft.remotes.names.includes(word)) return upstreamOf(context, line, word);
    if (UPSTREAM.test(word)) return upstreamOf(context, line);
  }
  const commit = await findCommit(context, line, point);
  return { id: commit.id, name: word && findRef(context, word) ? word : describeCommit(commit) };
}

function upstreamOf(context: Context, line: Branch, remote?: string): Side {
  return sideOf(remoteCopyOf(context, line, remote));
}

/** What a branch has added since it left the default one. Null for the default branch itself. */
async function ownWork(context: Context, line: Branch): Promise<Sides | null> {
  const trunk = trunkOf(context.draft);
  if (!trunk || trunk === line.ref || !line.tip) return null;
  const other = { id: context.draft.refs.get(trunk) ?? null, name: shortName(trunk) };
  return sinceParting(context, other, { id: line.tip, name: line.name });
}

async function sinceParting({ repository }: Context, other: Side, to: Side): Promise<Sides> {
  const base = other.id && to.id && (await mergeBase(repository, other.id, to.id));
  return { from: !base || base === other.id ? other : { id: base, name: `where it left ${other.name}` }, to };
}

async function stretch(context: Context, line: Branch): Promise<Sides> {
  const commits = await pickCommits(context, requireCommits(line), commitsIn(context.intent));
  const [newest, oldest] = [commits[0], commits.at(-1)];
  if (!newest || !oldest) throw new Refusal('That range holds no commits.', 'Say "log" to see the history.');
  return {
    from: { id: oldest.parents[0] ?? null, name: `${counted(commits.length, 'commit')} earlier` },
    to: { id: newest.id, name: newest.id === line.tip ? line.name : describeCommit(newest) },
  };
}
