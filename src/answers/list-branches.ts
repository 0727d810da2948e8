import { readCommit } from '../git/commits.js';
import { refsContaining } from '../git/contains.js';
import { peel } from '../git/history.js';
import { isBranch, isTag, isTracking, type ObjectId, type RefName, shortName } from '../git/names.js';
import { HOSTED_REMOTE } from '../plan/plan.js';
import { list, text } from '../reply/blocks.js';
import { headBranch } from '../resolvers/branches.js';
import { describeCommit, findCommit, findRef, findRevision } from '../resolvers/commits.js';
import { type Context, isOwnEmail } from '../resolvers/context.js';
import { ago, counted } from '../text/phrases.js';
import type { Answer } from './answer.js';
import { standing } from './standing.js';

const MOST_ROWS = 30;

export const listBranches: Answer = async (context) => {
  const { intent, draft, repository } = context;
  const here = headBranch(draft);
  const narrowing: string[] = [];
  const qualities: string[] = [];
  // Every branch is merged into itself, and listing it would suggest that it can go.
  const itself = intent.merged && (intent.target ? findRef(context, intent.target) : here.ref);
  if (intent.merged !== undefined && here.tip) {
    const base = intent.target ?? here.name;
    narrowing.push(`--${intent.merged ? '' : 'no-'}merged=${await findRevision(context, here, base)}`);
    qualities.push(`${intent.merged ? '' : 'not '}merged into ${base}`);
  }
  let wanted = new Set([...draft.refs.keys()].filter((ref) => isWanted(context, ref)));
  if (intent.commits?.[0]) {
    const commit = await findCommit(context, here, intent.commits[0]);
    const among = [...draft.refs].filter(([ref]) => wanted.has(ref));
    wanted = new Set(await refsContaining(repository, among, [commit.id]));
    qualities.push(`holding ${describeCommit(commit)}`);
  }
  const rows = await repository.lines([
    'for-each-ref',
    '--sort=-creatordate',
    '--format=%(refname) %(authoremail:trim)',
    ...narrowing,
    // Asked about old tags too, git would walk back to the oldest.
    ...(intent.tags ? ['refs/tags'] : ['refs/heads', ...([...wanted].some(isTracking) ? ['refs/remotes'] : [])]),
  ]);
  // "My branches" in a checkout are simply the local ones.
  const onlyOwn = intent.mine && draft.hosted;
  const refs = rows
    .map((row) => row.split(' ') as [RefName, string])
    .filter(([ref, email]) => wanted.has(ref) && (!onlyOwn || isOwnEmail(context, email)))
    .map(([ref]) => ref)
    .filter((ref) => ref !== itself);

  const [noun, plural] = intent.tags ? ['tag', 'tags'] : ['branch', 'branches'];
  const quality = qualities.map((words) => ` ${words}`).join(' and');
  if (refs.length === 0) return { blocks: [text(`There are no ${plural}${quality || ' yet.'}`)] };
  const title = `${counted(refs.length, noun, plural)}${quality}${refs.length > MOST_ROWS ? `; the ${MOST_ROWS} newest` : ''}:`;
  const described: string[] = [];
  for (const ref of refs.slice(0, MOST_ROWS)) described.push(await describeRef(context, ref));
  const hasUnlisted = !intent.tags && [...draft.refs.keys()].some((ref) => isTracking(ref) && !isWanted(context, ref));
  return {
    blocks: [list(title, described)],
    offers:
      hasUnlisted && !intent.where
        ? [{ label: 'List the remote branches too', instead: [{ ...intent, where: 'both' }] }]
        : [],
  };
};

function isWanted({ intent, draft }: Context, ref: RefName): boolean {
  if (intent.tags) return isTag(ref);
  const where = intent.where ?? (intent.remote ? 'remote' : intent.all ? 'both' : 'local');
  if (isBranch(ref)) return draft.hosted || where !== 'remote';
  return (
    isTracking(ref) && where !== 'local' && (!intent.remote || draft.remotes.behind(ref)?.remote === intent.remote)
  );
}

async function describeRef({ draft, repository }: Context, ref: RefName): Promise<string> {
  const tip = await peel(repository, draft.refs.get(ref) as ObjectId);
  if ((await repository.objects.info(tip))?.type !== 'commit') return shortName(ref);
  const commit = await readCommit(repository, tip);
  const compared = !isBranch(ref)
    ? undefined
    : draft.hosted
      ? draft.remotes.defaultBranch(HOSTED_REMOTE)
      : draft.upstream(ref)?.tracking;
  const other = compared && compared !== ref && draft.refs.get(compared);
  const facts = [
    !draft.hosted && ref === draft.head && 'you are here',
    draft.hosted && draft.remotes.isProtected(HOSTED_REMOTE, ref) && 'protected',
    compared && other && other !== tip && (await standing(repository, tip, other, shortName(compared))),
  ].filter(Boolean);
  return `${shortName(ref)}${facts.length > 0 ? ` (${facts.join(', ')})` : ''}: ${describeCommit(commit)}, ${ago(commit.committer.time)}`;
}
