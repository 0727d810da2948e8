import type { Commit } from '../../git/commits.js';
import type { Details, Intent } from '../../language/intent.js';
import { type BranchWithCommits, branchToChange, requireCommits } from '../../resolvers/branches.js';
import { byId, describeCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { decide } from '../../resolvers/questions.js';
import { baseTips, describeCommits, NO_SELECTION } from '../../resolvers/selection.js';
import { counted, joined } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import type { Recipe } from '../recipe.js';
import { concluded, rearrange, straightStretch } from './rewrite.js';
import { asRoot, cherryPicks, detachAt, restOfLine, scripted } from './scripts.js';
import { commitsToEdit } from './targets.js';

type Placement = NonNullable<Intent['placement']>;

const HOW = 'Say where one should go, such as "put 1a2b3c4 before 5d6e7f8".';

export const reorderCommits: Recipe = {
  async plan(context) {
    const { intent } = context;
    const line = requireCommits(await branchToChange(context, context.intent.branch));
    const saysWhich = intent.commits || intent.range || intent.all || intent.unpushed;
    const moved = await commitsToEdit(context, line, saysWhich ? {} : { count: intent.count ?? 2 });
    const placement = intent.placement ?? askPlacement(context, line, moved);
    const anchor = await anchorFor(context, line, moved, placement);
    const ends = [...moved, ...(anchor ? [anchor] : [])].map(({ id }) => byId(id));
    const span = await straightStretch(context, await commitsToEdit(context, line, { commits: ends }));
    const order = newOrder(span, moved, placement, anchor);

    const start = order.findIndex(({ id }, i) => id !== span[i]?.id);
    if (start < 0) throw new Refusal('The commits are in that order already.', HOW);
    const [stretch, picks] = [span.slice(start), order.slice(start)];
    const rewrite = await rearrange(context, line, { stretch, steps: picks.map((commit) => ({ commit })) });
    const below = stretch[0]?.parents[0];
    const kept = picks.filter((commit) => !rewrite.emptied.includes(commit));
    const [first] = kept;
    const commands = [
      ...(below ? [detachAt(below)] : first ? asRoot(context, stretch[0] as Commit, first) : []),
      ...cherryPicks(context, below ? kept : kept.slice(1)),
      restOfLine(context, rewrite, (stretch.at(-1) as Commit).id),
    ];
    const dropping =
      kept.length < picks.length
        ? `, and drop ${counted(picks.length - kept.length, 'commit')} that this order leaves empty`
        : '';
    return concluded(context, rewrite, {
      summary: `reorder ${describeCommits(line, stretch.toReversed())} on ${line.name} to run, oldest first: ${joined(kept.map(describeCommit), 5)}${dropping}`,
      commands: await scripted(context, rewrite, commands),
    });
  },
};

function askPlacement(context: Context, line: BranchWithCommits, moved: readonly Commit[]): Placement {
  const { commits, count } = context.intent;
  if (moved.length === 2 && (commits || count)) return 'swap';
  const what = describeCommits(line, moved);
  const options: { label: string; value: Placement }[] =
    moved.length === 1
      ? [
          { label: 'Swap it with the commit before it', value: 'swap' },
          { label: 'Make it the newest', value: 'newest' },
          { label: `Make it the oldest of ${line.name}'s own`, value: 'oldest' },
        ]
      : [{ label: `Reverse ${what}`, value: 'reverse' }];
  return decide(context, 'placement', { text: `How should I reorder ${what}?\n${HOW}`, options });
}

/** The commit that the moved ones go next to, or swap with. None where they only change places among themselves. */
async function anchorFor(
  context: Context,
  line: BranchWithCommits,
  moved: readonly Commit[],
  placement: Placement,
): Promise<Commit | undefined> {
  const { at, commits, count } = context.intent;
  const oldestOf = async (details: Details): Promise<Commit | undefined> =>
    (await commitsToEdit(context, line, { ...NO_SELECTION, ...details })).at(-1);
  if (placement === 'newest') return oldestOf({ count: 1 });
  if (placement === 'oldest') {
    if (commits && count && count > 1) return oldestOf({ count });
    if (baseTips(context, line).some(Boolean)) return oldestOf({ all: true });
    return oldestOf({ commits: [{ by: 'root' }] });
  }
  if (at) return oldestOf({ commits: [at] });
  if (moved.length > 1 && (placement === 'swap' || placement === 'reverse')) return undefined;
  const parent = moved.at(-1)?.parents[0];
  if (placement === 'after' || !parent) throw new Refusal('I cannot tell where that should go.', HOW);
  return oldestOf({ commits: [byId(parent)] });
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
