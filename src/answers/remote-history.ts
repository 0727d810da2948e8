import { readCommit } from '../git/commits.js';
import { peel } from '../git/history.js';
import { branchRef, isTag, type RefName, shortName, tagRef } from '../git/names.js';
import { type Block, list, text } from '../reply/blocks.js';
import { askWhichRef, findBranch } from '../resolvers/branches.js';
import { describeCommit } from '../resolvers/commits.js';
import type { Context } from '../resolvers/context.js';
import type { Offer } from '../resolvers/questions.js';
import {
  describeRemoteMove,
  fetchIfMissing,
  isLoss,
  type RemoteMove,
  remoteHistory,
  remotePositionAt,
  whenItMoved,
} from '../resolvers/remote-history.js';
import { byRevision } from '../specs/kinds.js';
import type { Args, RequestStep } from '../specs/specs.js';
import { ago } from '../text/phrases.js';
import type { Findings } from './answer.js';
import { dateAndTime } from './dates.js';
import { mentionPerson } from './mentions.js';

const USUAL_COUNT = 10;
const MOST_COUNT = 50;
const MOST_OFFERS = 3;

/** "What happened to feature?" and "where was release on Friday?", for a remote, which keeps no reflog of its own. */
export async function remoteHistoryAnswer(context: Context, args: Args<'reflog'>): Promise<Findings> {
  const { repository, draft } = context;
  const ref = args.branch ? await refNamed(context, args.branch) : undefined;
  const [since, until] = [args.since ? Date.parse(args.since) : 0, args.until ? Date.parse(args.until) : Infinity];
  const all = await remoteHistory(context, ref);
  const moves = all
    .filter(({ after, at }) => at >= since && after <= until)
    .slice(0, Math.min(args.count || USUAL_COUNT, MOST_COUNT));
  if (ref && draft.refs.has(ref)) context.report.discussed.branch = ref;

  const rows: string[] = [];
  for (const { actor } of moves) if (actor) mentionPerson(context.report, actor);
  for (const move of moves) rows.push(`${whenItMoved(move)}: ${await describeRemoteMove(repository, move)}`);
  const place = ref ? `to ${shortName(ref)}` : 'on the remote';
  const stillLost = moves.filter(
    (move) =>
      isLoss(move) &&
      move.operation === null &&
      all.find((other) => other.ref === move.ref && isLoss(other)) === move &&
      (move.kind === 'forced' || !draft.refs.has(move.ref)),
  );
  return {
    blocks: [
      ...(ref && until <= Date.now() ? await positionThen(context, ref, until) : []),
      rows.length > 0
        ? list(`What happened ${place}, newest first:`, rows)
        : text(`I have seen nothing happen ${place}${args.since || args.until ? ' in that time.' : ''}`),
      text(limitsOfRecord(context)),
    ],
    offers: stillLost
      .slice(0, MOST_OFFERS)
      .map((move): Offer => ({ label: `Restore ${shortName(move.ref)}`, instead: [restoreStep(move)] })),
  };
}

/** The request that takes back a force-push or a deletion. */
export function restoreStep({ ref, kind, fromId }: RemoteMove): RequestStep {
  const name = shortName(ref);
  if (isTag(ref)) return { name: 'recover', args: { lost: 'tag', tag: name } };
  if (kind === 'deleted' || !fromId) return { name: 'recover', args: { lost: 'branch', branch: name } };
  return { name: 'undo_push', args: { branch: name, force: true, at: byRevision(fromId) } };
}

/** Also finds a branch or tag that was deleted, since the record still has its history. */
async function refNamed(context: Context, name: string): Promise<RefName> {
  const present = findBranch(context.draft, name);
  if (present) return present;
  const known = [...new Set([...context.draft.refs.keys(), ...(await remoteHistory(context)).map(({ ref }) => ref)])];
  return (
    [branchRef(name), tagRef(name)].find((ref) => known.includes(ref)) ?? askWhichRef(context, name, known, 'branch')
  );
}

async function positionThen(context: Context, ref: RefName, time: number): Promise<Block[]> {
  const [name, then] = [shortName(ref), dateAndTime(time)];
  const position = await remotePositionAt(context, ref, time);
  if (!position) return [text(`I cannot tell where ${name} was on ${then}: my record does not go back that far.`)];
  const doubt = position.doubt ? ', unless the next change, which I saw only later, had happened already' : '';
  if (!position.id) return [text(`On ${then}, there was no ${name}${doubt}`)];
  const { repository } = context;
  const isHere = await fetchIfMissing(context, position.id);
  if (isHere) context.report.discussed.commit = await peel(repository, position.id);
  return [
    text(
      `On ${then}, ${name} was at ${isHere ? describeCommit(await readCommit(repository, await peel(repository, position.id))) : position.id}${doubt}`,
    ),
  ];
}

function limitsOfRecord({ journal, forge }: Context): string {
  const began = ago((journal.remoteMoves.lastSnapshot()?.firstAt ?? Date.now()) / 1000);
  const own = `My record began ${began}. I cannot know what happened before that, and several pushes between two of my fetches look like one`;
  return forge ? `${own}, except where GitHub's own record tells.` : `${own}. Git does not say who pushed.`;
}
