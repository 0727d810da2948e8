import { changesBetween } from '../../git/commits.js';
import { mergeBase } from '../../git/history.js';
import { type ObjectId, shortName } from '../../git/names.js';
import type { TreeChange } from '../../git/trees.js';
import { type Block, shell, text } from '../../reply/blocks.js';
import { type Branch, branchToShow } from '../../resolvers/branches.js';
import { byId } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import type { Offer } from '../../resolvers/questions.js';
import { joined } from '../../text/phrases.js';
import { git, pathspecs } from '../../text/shell.js';
import type { Answer, Findings } from '../answer.js';
import { standing } from '../standing.js';
import { trunkOf } from '../trunk.js';
import { describeChanges, fileFilter, filesOf } from './patch.js';
import { type Sides, sidesToCompare } from './sides.js';
import { changesSince, uncommittedBlocks } from './uncommitted.js';

export const diff: Answer = async (context) => {
  const { intent, draft } = context;
  const line = await branchToShow(context, context.intent.branch);
  const sides = await sidesToCompare(context, line);
  if (sides) {
    const { blocks, offers } = await comparison(context, sides);
    const mayMeanUncommitted = draft.hosted && !(intent.commits || intent.range || intent.branch || intent.count);
    return { blocks: mayMeanUncommitted ? [...blocks, atHome(context)] : blocks, offers };
  }
  const blocks = draft.workingCopy ? await uncommittedBlocks(context, draft.workingCopy) : [atHome(context)];
  return { blocks, offers: otherComparisons(context, line) };
};

/** The changes between two commits, in the files that the request is about. */
export async function wantedChanges(
  context: Context,
  from: ObjectId | null | undefined,
  to: ObjectId | null,
): Promise<TreeChange[]> {
  const changes = await changesBetween(context.repository, from, to);
  const paths = changes.map(({ path }) => path);
  const isWanted = await fileFilter(context, paths, () => filesOf(context.repository, to));
  return changes.filter(({ path }) => isWanted(path));
}

async function comparison(context: Context, { from, to, reachesFiles }: Sides): Promise<Findings> {
  const { intent, draft, repository } = context;
  const copy = reachesFiles ? draft.workingCopy : null;
  const changes =
    copy && from.id ? await changesSince(context, copy, from.id) : await wantedChanges(context, from.id, to.id);
  const end = copy ? `${intent.area === 'staged' ? 'what is staged' : 'your files'} on ${to.name}` : to.name;
  const { summary, patch } = await describeChanges(repository, `From ${from.name} to ${end}`, changes);
  if (changes.length === 0)
    summary.push(
      text(`Nothing differs${intent.files ? ` in ${joined(intent.files)}` : ''} from ${from.name} to ${end}`),
    );
  const base = from.id && to.id && (await mergeBase(repository, from.id, to.id));
  if (!from.id || !to.id || !base || base === from.id) return { blocks: [...summary, ...patch] };

  const position = await standing(repository, to.id, from.id, from.name);
  const note = text(`${to.name} is ${position}, so what only ${from.name} has shows as removed.`);
  const offers = [to, from].flatMap(({ id, name }): Offer[] =>
    id && id !== base
      ? [
          {
            label: `Show only what ${name} added`,
            instead: [{ name: 'diff', commits: [byId(base), byId(id)], files: intent.files, except: intent.except }],
          },
        ]
      : [],
  );
  return { blocks: [...summary, ...(changes.length > 0 ? [note] : []), ...patch], offers };
}

function atHome({ intent: { area, files } }: Context): Block {
  const paths = files ? pathspecs(files) : [];
  return shell('I see only what is pushed. For your uncommitted work, run this in your checkout:', [
    ...(area === 'staged' ? [] : [git('diff', ...paths)]),
    ...(area === 'unstaged' ? [] : [git('diff', '--staged', ...paths)]),
  ]);
}

function otherComparisons({ draft, intent }: Context, line: Branch): Offer[] {
  if (!line.tip) return [];
  const others = new Set([line.ref && draft.upstream(line.ref)?.tracking, trunkOf(draft)]);
  const differing = [...others].flatMap((ref) =>
    ref && (draft.refs.get(ref) ?? line.tip) !== line.tip ? [shortName(ref)] : [],
  );
  return [
    ...differing.map(
      (name): Offer => ({
        label: `Compare ${line.name} with ${name}`,
        instead: [{ name: 'diff', commits: [byId(name), byId(line.name)], files: intent.files }],
      }),
    ),
    { label: 'Show the last commit', instead: [{ name: 'show_commit' }] },
  ];
}
