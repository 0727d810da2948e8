import type { Commit } from '../../git/commits.js';
import { type BranchWithCommits, branchToChange, requireCommits } from '../../resolvers/branches.js';
import { describeCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { defaultBranchTips } from '../../resolvers/default-branch.js';
import { decide } from '../../resolvers/questions.js';
import { describeCommits } from '../../resolvers/selection.js';
import type { CommitSelection, Point } from '../../specs/kinds.js';
import { byRevision } from '../../specs/kinds.js';
import type { Args } from '../../specs/specs.js';
import { counted, joined } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import type { Handler } from '../recipe.js';
import { asRoot, cherryPicks, commandsForBranch, detachAt, rebaseRest } from './commands.js';
import { linearRange, rearrange, withOtherRefs } from './rewrite.js';
import { commitsToEdit } from './targets.js';

type Placement = NonNullable<Args<'reorder_commits'>['placement']>;

const HOW = 'Say where one should go, such as "put 1a2b3c4 before 5d6e7f8".';

export const reorderCommits: Handler<'reorder_commits'> = async (context, args) => {
  const { commits: selection = {}, at } = args;
  const branch = requireCommits(await branchToChange(context, args.branch));
  const { named, count, all, unpushed } = selection;
  const isBounded = named || selection.range || all || unpushed;
  const moved = await commitsToEdit(context, branch, isBounded ? selection : { ...selection, count: count ?? 2 });
  const isPair = moved.length === 2 && (named || count);
  const placement = args.placement ?? (isPair ? 'swap' : askPlacement(context, branch, moved));
  const anchor = await anchorFor(context, branch, moved, placement, at);
  const ends = [...moved, ...(anchor ? [anchor] : [])].map(({ id }) => byRevision(id));
  const span = await linearRange(context, await commitsToEdit(context, branch, { named: ends }));
  const order = newOrder(span, moved, placement, anchor);

  const start = order.findIndex(({ id }, i) => id !== span[i]?.id);
  if (start < 0) throw new Refusal('The commits are in that order already.', HOW);
  const [range, picks] = [span.slice(start), order.slice(start)];
  const rewrite = await rearrange(context, branch, { range, steps: picks.map((commit) => ({ commit })) });
  const below = range[0]?.parents[0];
  const kept = picks.filter((commit) => !rewrite.emptied.includes(commit));
  const [first] = kept;
  const commands = [
    ...(below ? [detachAt(below)] : first ? asRoot(context, range[0] as Commit, first) : []),
    ...cherryPicks(context, below ? kept : kept.slice(1)),
    rebaseRest(context, rewrite, (range.at(-1) as Commit).id),
  ];
  const dropping =
    kept.length < picks.length
      ? `, and drop ${counted(picks.length - kept.length, 'commit')} that this order leaves empty`
      : '';
  return withOtherRefs(context, rewrite, {
    summary: `reorder ${describeCommits(branch, range.toReversed())} on ${branch.name} to run, oldest first: ${joined(kept.map(describeCommit), 5)}${dropping}`,
    commands: await commandsForBranch(context, rewrite, commands),
  });
};

function askPlacement(context: Context, branch: BranchWithCommits, moved: readonly Commit[]): Placement {
  const what = describeCommits(branch, moved);
  const options: { label: string; value: Placement }[] =
    moved.length === 1
      ? [
          { label: 'Swap it with the commit before it', value: 'swap' },
          { label: 'Make it the newest', value: 'newest' },
          { label: `Make it the oldest of ${branch.name}'s own`, value: 'oldest' },
        ]
      : [{ label: `Reverse ${what}`, value: 'reverse' }];
  return decide(context, 'placement', { text: `How should I reorder ${what}?\n${HOW}`, options });
}

/** The commit that the moved ones go next to, or swap with. None where they only change places among themselves. */
async function anchorFor(
  context: Context,
  branch: BranchWithCommits,
  moved: readonly Commit[],
  placement: Placement,
  at: Point | undefined,
): Promise<Commit | undefined> {
  const oldestOf = async (selection: CommitSelection): Promise<Commit | undefined> =>
    (await commitsToEdit(context, branch, selection)).at(-1);
  if (at && (placement === 'newest' || placement === 'oldest'))
    throw new Refusal(`I can make that the ${placement}, or put it next to another commit, but not both.`, HOW);
  if (at) return oldestOf({ named: [at] });
  if (placement === 'newest') return oldestOf({ count: 1 });
  if (placement === 'oldest')
    return oldestOf(defaultBranchTips(context, branch).some(Boolean) ? { all: true } : { named: [{ by: 'root' }] });
  if (moved.length > 1 && (placement === 'swap' || placement === 'reverse')) return undefined;
  const parent = moved.at(-1)?.parents[0];
  if (placement === 'after' || !parent) throw new Refusal('I cannot tell where that should go.', HOW);
  return oldestOf({ named: [byRevision(parent)] });
}

/** The span, oldest first, in the order that was asked for. */
function newOrder(span: Commit[], moved: readonly Commit[], placement: Placement, anchor?: Commit): Commit[] {
  const ids = new Set(moved.map(({ id }) => id));
  if (placement === 'swap' || placement === 'reverse') {
    if (anchor) ids.add(anchor.id);
    const taking = span.filter(({ id }) => ids.has(id));
    return span.map((commit) => (ids.has(commit.id) ? (taking.pop() as Commit) : commit));
  }
  const cut = span.findIndex(({ id }) => id === anchor?.id) + (placement === 'after' || placement === 'newest' ? 1 : 0);
  const staying = (commits: Commit[]): Commit[] => commits.filter(({ id }) => !ids.has(id));
  return [...staying(span.slice(0, cut)), ...span.filter(({ id }) => ids.has(id)), ...staying(span.slice(cut))];
}
