import { mergeBase } from '../../git/history.js';
import { shortName } from '../../git/names.js';
import { shell, text } from '../../reply/blocks.js';
import { type Branch, branchToShow } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import type { Offer } from '../../resolvers/questions.js';
import type { FileSelection } from '../../specs/kinds.js';
import { byRevision } from '../../specs/kinds.js';
import { diffCommands } from '../../specs/looking.js';
import type { Args } from '../../specs/specs.js';
import { joined } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import type { Findings } from '../answer.js';
import { defaultBranchOf } from '../default-branch.js';
import { mentionPaths } from '../mentions.js';
import { describeAheadBehind } from '../standing.js';
import { selectedChanges } from './file-filter.js';
import { describeChanges } from './patch.js';
import { type Sides, sidesToCompare } from './sides.js';
import { changesSince, uncommittedBlocks } from './uncommitted.js';

export async function diff(context: Context, args: Args<'diff'>): Promise<Findings> {
  const copy = context.draft.workingCopy;
  const branch = await branchToShow(context, args.branch);
  const sides = await sidesToCompare(context, branch, args);
  if (args.area && !(sides ? sides.includesUncommitted : branch.checkedOut))
    throw new Refusal(
      `Only the branch that is checked out has ${args.area} changes, and that comparison does not end there.`,
      `Ask for the ${args.area} changes alone, or for the comparison without them.`,
    );
  const advice = shell(
    'I see only what is pushed. For your uncommitted work, run this in your checkout:',
    diffCommands(args),
  );
  if (!sides)
    return {
      blocks: copy ? await uncommittedBlocks(context, copy, args) : [advice],
      offers: otherComparisons(context, branch, args.files),
    };
  const { blocks, offers } = await comparison(context, sides, args);
  const mayMeanUncommitted = !(args.from || args.commits || args.branch || args.pullRequest);
  return { blocks: !copy && mayMeanUncommitted ? [...blocks, advice] : blocks, offers };
}

async function comparison(
  context: Context,
  { from, to, includesUncommitted }: Sides,
  args: Args<'diff'>,
): Promise<Findings> {
  const { draft, repository, report } = context;
  const { area, files } = args;
  const copy = includesUncommitted ? draft.workingCopy : null;
  const changes =
    copy && from.id
      ? await changesSince(context, copy, from.id, args)
      : await selectedChanges(context, files, from.id, to.id);
  const end = copy ? `${area === 'staged' ? 'what is staged' : 'your files'} on ${to.name}` : to.name;
  const { summary, patch } = await describeChanges(repository, `From ${from.name} to ${end}`, changes, report);
  mentionPaths(report, files?.paths ?? []);
  if (changes.length === 0)
    summary.push(
      text(`Nothing differs${files?.paths ? ` in ${joined(files.paths)}` : ''} from ${from.name} to ${end}`),
    );
  const base = from.id && to.id && (await mergeBase(repository, from.id, to.id));
  if (!from.id || !to.id || !base || base === from.id) return { blocks: [...summary, ...patch] };

  const position = await describeAheadBehind(repository, to.id, from.id, from.name);
  const note = text(`${to.name} is ${position}, so what only ${from.name} has shows as removed.`);
  const offers = [to, from].flatMap(({ id, name }): Offer[] =>
    id && id !== base
      ? [
          {
            label: `Show only what ${name} added`,
            instead: [{ name: 'diff', args: { from: byRevision(base), to: byRevision(id), files } }],
          },
        ]
      : [],
  );
  return { blocks: [...summary, ...(changes.length > 0 ? [note] : []), ...patch], offers };
}

function otherComparisons({ draft }: Context, branch: Branch, files: FileSelection | undefined): Offer[] {
  if (!branch.tip) return [];
  const others = new Set([branch.ref && draft.upstream(branch.ref)?.tracking, defaultBranchOf(draft)]);
  const differing = [...others].flatMap((ref) =>
    ref && (draft.refs.get(ref) ?? branch.tip) !== branch.tip ? [shortName(ref)] : [],
  );
  return [
    ...differing.map(
      (name): Offer => ({
        label: `Compare ${branch.name} with ${name}`,
        instead: [{ name: 'diff', args: { from: byRevision(name), to: byRevision(branch.name), files } }],
      }),
    ),
    { label: 'Show the last commit', instead: [{ name: 'show_commit', args: {} }] },
  ];
}
