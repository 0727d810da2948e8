import type { Commit } from '../../git/commits.js';
import { abbreviated, type ObjectId, type RefName, shortName } from '../../git/names.js';
import { isOnBranch } from '../../git/refs.js';
import { HOSTED_REMOTE } from '../../plan/plan.js';
import type { BranchWithCommits } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { areAtTip } from '../../resolvers/selection.js';
import { git } from '../../text/shell.js';
import { sideFlags } from '../conflict/settle.js';
import { withoutTracking } from '../remote/branch-settings.js';
import { commandsOn, commandsRunElsewhere, moveCommands, revisionOf, withStash } from '../shared/commands.js';
import { isMerge } from './source.js';

export interface Move {
  branch: BranchWithCommits;
  /** Newest first. */
  commits: readonly Commit[];
  /** The parent of the oldest. */
  base: ObjectId;
  ref: RefName;
  isNew: boolean;
  /** A new branch starts at `base`, unless the request says where. */
  target: BranchWithCommits;
}

/** Commands for a move that is in the draft. `adding` put the commits on the target; `later` are the commits that stay after them. */
export async function commandsForMove(
  context: Context,
  move: Move,
  adding: readonly string[],
  later: readonly Commit[],
): Promise<string[] | undefined> {
  const { draft } = context;
  const { branch, commits, base, target, isNew } = move;
  const isAtTip = areAtTip(branch, commits);
  if (isNew && isAtTip && target.tip === base && !commandsRunElsewhere(draft)) return branchingOff(context, move);
  const dropping = commits.map(({ id }) => [
    'rebase',
    ...(later.some(isMerge) ? ['--rebase-merges'] : []),
    ...sideFlags(context),
    '--onto',
    `${abbreviated(id)}~`,
    abbreviated(id),
  ]);
  if (commandsRunElsewhere(draft)) {
    const leaving = isAtTip ? [['reset', '--keep', abbreviated(base)]] : dropping;
    return [
      git('fetch', HOSTED_REMOTE),
      git('switch', '--detach', abbreviated(target.tip)),
      ...adding,
      git('push', HOSTED_REMOTE, `HEAD:${move.ref}`),
      // The first of these commands is a second fetch.
      ...(
        await commandsOn(
          context,
          branch,
          leaving.map((words) => git(...words)),
        )
      ).slice(1),
    ];
  }
  if (!branch.ref || !isOnBranch(draft.head)) return undefined;
  const endsOn = isAtTip ? move.ref : branch.ref;
  return withStash(context, [
    isNew ? git('switch', '-c', target.name, abbreviated(target.tip)) : git('switch', target.name),
    ...adding,
    ...(isAtTip
      ? [git('branch', '--force', branch.name, `${revisionOf(draft, branch)}~${commits.length}`)]
      : dropping.map((words) => git(...words, branch.name))),
    ...(draft.head === endsOn ? [] : [git('switch', shortName(draft.head))]),
  ]);
}

/** The newest commits go to a new branch just as they are. */
async function branchingOff(context: Context, { branch, commits, ref, target }: Move): Promise<string[]> {
  const from = branch.checkedOut ? 'HEAD' : revisionOf(context.draft, branch);
  const back = `${from}~${commits.length}`;
  if (context.draft.head !== ref)
    return [
      git('branch', ...withoutTracking(context.draft), target.name, from),
      ...(await moveCommands(context, branch, back)),
    ];
  return [
    git('switch', ...withoutTracking(context.draft), '-c', target.name, from),
    ...(branch.ref ? [git('branch', '--force', branch.name, back)] : []),
  ];
}
