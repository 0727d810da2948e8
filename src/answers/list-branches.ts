import { readCommit } from '../git/commits.js';
import { refsContaining } from '../git/contains.js';
import { peel } from '../git/history.js';
import { isBranch, isTag, isTracking, type ObjectId, type RefName, shortName } from '../git/names.js';
import { HOSTED_REMOTE } from '../plan/plan.js';
import { list, text } from '../reply/blocks.js';
import { branchOf, headBranch } from '../resolvers/branches.js';
import { describeCommit, findCommit, findRef, findRevision } from '../resolvers/commits.js';
import { type Context, isOwnEmail } from '../resolvers/context.js';
import type { Args } from '../specs/specs.js';
import { ago, counted } from '../text/phrases.js';
import { Refusal } from '../text/problem.js';
import type { Draft } from '../workspace/view/draft.js';
import type { Findings } from './answer.js';
import { requireAtMostOne } from './contradictions.js';
import { usualComparison } from './remote-copy.js';
import { describeAheadBehind } from './standing.js';

const MOST_ROWS = 30;

export async function listBranches(context: Context, args: Args<'list_branches'>): Promise<Findings> {
  const { draft, repository, report } = context;
  const { tags, where, remote, merged, target, mine } = args;
  requireAtMostOne({ 'local branches only': where === 'local', "a remote's branches": remote });
  if (target && merged === undefined)
    throw new Refusal(`I cannot tell what to list about ${target}`, 'Ask for what is merged into it, or what is not.');
  if (tags && draft.workingCopy && (remote || (where && where !== 'local')))
    report.note('Git keeps no separate list of a remote\'s tags, so these are yours. Say "fetch" to get any new ones.');
  const here = headBranch(draft);
  const narrowing: string[] = [];
  const qualities: string[] = [];
  // Every branch is merged into itself, and listing it would suggest that it can go.
  const itself = merged && (target ? findRef(context, target) : here.ref);
  if (merged !== undefined && here.tip) {
    const base = target ?? here.name;
    narrowing.push(`--${merged ? '' : 'no-'}merged=${await findRevision(context, here, base)}`);
    qualities.push(`${merged ? '' : 'not '}merged into ${base}`);
  }
  let wanted = new Set([...draft.refs.keys()].filter((ref) => isWanted(draft, ref, args)));
  if (args.commit) {
    const commit = await findCommit(context, here, args.commit);
    const among = [...draft.refs].filter(([ref]) => wanted.has(ref));
    wanted = new Set(await refsContaining(repository, among, [commit.id]));
    qualities.push(`holding ${describeCommit(commit)}`);
  }
  const rows = await repository.lines([
    'for-each-ref',
    '--sort=-creatordate',
    '--format=%(refname) %(authoremail:trim)%(*authoremail:trim)',
    ...narrowing,
    // --merged walks back to the oldest ref that it is given, so only the kinds that are wanted are named.
    ...(tags ? ['refs/tags'] : ['refs/heads', ...([...wanted].some(isTracking) ? ['refs/remotes'] : [])]),
  ]);
  // A local branch is the user's own, whoever made its last commit.
  const isMine = (ref: RefName, email: string): boolean =>
    Boolean(draft.workingCopy && isBranch(ref)) || isOwnEmail(context, email);
  const refs = rows
    .map((row) => row.split(' ') as [RefName, string])
    .filter(([ref, email]) => wanted.has(ref) && (!mine || isMine(ref, email)))
    .map(([ref]) => ref)
    .filter((ref) => ref !== itself);

  const [noun, plural] = tags ? ['tag', 'tags'] : ['branch', 'branches'];
  const quality = qualities.map((words) => ` ${words}`).join(' and');
  if (refs.length === 0) return { blocks: [text(`There are no ${plural}${quality || ' yet.'}`)] };
  const title = `${counted(refs.length, noun, plural)}${quality}${refs.length > MOST_ROWS ? `; the ${MOST_ROWS} newest` : ''}:`;
  const described: string[] = [];
  for (const ref of refs.slice(0, MOST_ROWS)) described.push(await describeRef(context, ref));
  const hasUnlisted = !tags && [...draft.refs.keys()].some((ref) => isTracking(ref) && !isWanted(draft, ref, args));
  return {
    blocks: [list(title, described)],
    offers: hasUnlisted && !where ? [{ label: 'List the remote branches too', with: { where: 'both' } }] : [],
  };
}

function isWanted(
  draft: Draft,
  ref: RefName,
  { tags, remote, where = remote ? 'remote' : 'local' }: Args<'list_branches'>,
): boolean {
  if (tags) return isTag(ref);
  // Without a checkout, the branches here are the remote's own.
  if (isBranch(ref)) return where !== 'remote' || !draft.workingCopy;
  return isTracking(ref) && where !== 'local' && (!remote || draft.remotes.behind(ref)?.remote === remote);
}

async function describeRef({ draft, repository }: Context, ref: RefName): Promise<string> {
  const tip = await peel(repository, draft.refs.get(ref) as ObjectId);
  if ((await repository.objects.info(tip))?.type !== 'commit') return shortName(ref);
  const commit = await readCommit(repository, tip);
  const compared = isBranch(ref) && usualComparison(draft, ref);
  const other = compared && compared !== ref && draft.refs.get(compared);
  const facts = [
    branchOf(draft, ref).checkedOut && 'you are here',
    !draft.workingCopy && draft.remotes.isProtected(HOSTED_REMOTE, ref) && 'protected',
    compared && other && other !== tip && (await describeAheadBehind(repository, tip, other, shortName(compared))),
  ].filter(Boolean);
  return `${shortName(ref)}${facts.length > 0 ? ` (${facts.join(', ')})` : ''}: ${describeCommit(commit)}, ${ago(commit.committer.time)}`;
}
