import type { Conflict } from '../../git/merge.js';
import { neverMergedByLine } from '../../git/merge-attributes.js';
import { headBranch } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { pickFiles } from '../../resolvers/files.js';
import { decide, RefusalWithOffers } from '../../resolvers/questions.js';
import { joined } from '../../text/phrases.js';
import { git, pathspecs } from '../../text/shell.js';
import { statusOf } from '../../workspace/view/draft-status.js';
import { operationName } from '../../workspace/view/in-progress.js';
import type { Entries, WorkingCopy } from '../../workspace/view/working-copy.js';
import type { Handler } from '../recipe.js';
import { excerpts } from './excerpts.js';
import { type PausedOperation, readConflicts, readPaused } from './paused.js';
import { conflictList, type Side, sideLabel, takeSide } from './settle.js';

export const resolveConflict: Handler<'resolve_conflict'> = async (context, args, copy) => {
  const { draft, repository } = context;
  const paused = await readPaused(context, copy);
  const { conflicted } = await statusOf(draft, copy);
  const continuing = paused
    ? [
        {
          label: `Continue the ${operationName(paused.operation)}`,
          instead: [{ name: 'continue_operation' as const, args: {} }],
        },
      ]
    : [];
  if (conflicted.size === 0)
    throw new RefusalWithOffers(
      'No file is in conflict.',
      paused ? 'You can continue.' : 'Ask for the merge or rebase, and I will show any conflict before it happens.',
      continuing,
    );

  const paths = pickFiles(context, args.files, {
    among: conflicted,
    others: await copy.tracked(),
    otherwise: 'is not in conflict',
  });
  const conflicts = await readConflicts(copy, paths);
  const names = paused?.names ?? { ours: headBranch(draft).name, theirs: 'the incoming changes' };
  const side = sideNamed(args.side, paused, names) ?? (await askForSide(context, copy, conflicts, names));
  const afterwards = paths.length === conflicted.size ? continuing : [];
  if (side === 'resolved') {
    const [marked] = await excerpts(context, copy, paths);
    if (marked)
      throw new RefusalWithOffers(
        `There are still conflict markers in ${marked.path}`,
        'Edit them out, or take one side.',
        [
          // Blanks the earlier answer, which would lead straight back here.
          { label: 'Choose a side', with: { side: undefined }, decisions: { side: '' } },
        ],
      );
    await copy.stage(await copy.working(paths, { store: true }));
    return { summary: `mark ${joined(paths)} as resolved`, commands: [git('add', ...pathspecs(paths))], afterwards };
  }
  const taken: Entries = new Map();
  const whole = await neverMergedByLine(repository, paths);
  for (const conflict of conflicts)
    taken.set(conflict.path, whole.has(conflict.path) ? conflict[side] : await takeSide(repository, conflict, side));
  await copy.checkOut(taken);
  await copy.stage(taken);
  // `git checkout --ours` would also drop the other side's changes that do not conflict, so no short command does this.
  return {
    summary: `resolve ${joined(paths)} with the version from ${names[side]} wherever the two conflict`,
    afterwards,
  };
};

function sideNamed(
  said: string | undefined,
  paused: PausedOperation | undefined,
  names: Record<Side, string>,
): Side | 'resolved' | undefined {
  const isRebase = paused?.operation === 'rebase';
  const byBranch = (['ours', 'theirs'] as const).find(
    (side) => names[side] === said || names[side].endsWith(`/${said}`),
  );
  if (byBranch || said === 'resolved') return byBranch ?? 'resolved';
  if (said === 'mine') return isRebase ? 'theirs' : 'ours';
  if (said === 'incoming') return isRebase ? 'ours' : 'theirs';
  // In a rebase, git's "ours" is the other branch. Few people mean that, so it is asked by name.
  return !isRebase && (said === 'ours' || said === 'theirs') ? said : undefined;
}

async function askForSide(
  context: Context,
  copy: WorkingCopy,
  conflicts: Conflict[],
  names: Record<Side, string>,
): Promise<Side | 'resolved'> {
  const [first] = await excerpts(
    context,
    copy,
    conflicts.map(({ path }) => path),
  );
  return decide<Side | 'resolved'>(context, 'side', {
    text: `Both ${names.ours} and ${names.theirs} changed the same things. Nothing is lost: take one side, or edit the files yourself.`,
    blocks: [conflictList(conflicts, names), ...(first ? [first.block] : [])],
    options: [
      ...(['ours', 'theirs'] as const).map((value) => ({ label: sideLabel(names[value]), value })),
      { label: 'I have edited the files: mark them resolved', value: 'resolved' },
      { label: 'Abort instead', instead: [{ name: 'abort_operation', args: {} }] },
    ],
  });
}
