import { changesBetween } from '../../git/commits.js';
import { abbreviated, type ObjectId } from '../../git/names.js';
import { isRegularFile, sameEntry, type TreeChange, type TreeEntry } from '../../git/trees.js';
import type { Branch } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { git } from '../../text/shell.js';
import { hasStagedChanges, moveCommands } from '../shared/commands.js';
import { followChanges, pointBranch } from '../shared/move-branch.js';

/**
 * Moves a branch back to where it was before a reset. The reflog does not say which mode the reset had, but the files do:
 * after a soft or mixed one they still hold the commits' changes, which must not be applied a second time.
 */
export async function undoReset(
  context: Context,
  branch: Branch,
  target: ObjectId,
): Promise<{ commands: string[] | undefined; wasHard: boolean }> {
  const copy = branch.checkedOut ? context.draft.workingCopy : null;
  const changes = copy ? await changesBetween(context.repository, branch.tip, target) : [];
  const paths = changes.map(({ path }) => path);
  const [staged, working] = [await copy?.staged(paths), await copy?.working(paths, { store: true })];

  const edited = changes.filter(({ path, from }) =>
    [staged, working].some((place) => !sameEntry(place?.get(path), from)),
  );
  let holdsChanges = false;
  for (const change of edited)
    for (const place of [staged, working])
      holdsChanges ||= await isNearerToNew(context, place?.get(change.path), change);
  const kept = new Set(holdsChanges ? edited : []);
  const toStage = [...kept].filter(({ path, from }) => sameEntry(staged?.get(path), from));

  await followChanges(
    context,
    changes.filter((change) => !kept.has(change)),
  );
  await copy?.stage(new Map(toStage.map(({ path, to }) => [path, to])));
  pointBranch(context, branch, target);

  const revision = abbreviated(target);
  if (kept.size === 0) return { commands: await moveCommands(context, branch, revision), wasHard: changes.length > 0 };
  const isSoft = kept.size === changes.length && toStage.length === 0;
  const isMixed = toStage.length === changes.length && !(await hasStagedChanges(context));
  return {
    commands: isSoft || isMixed ? [git('reset', isSoft ? '--soft' : '--mixed', revision)] : undefined,
    wasHard: false,
  };
}

/** Whether content is the newer version of a file, or an edit of that rather than of the older one. */
async function isNearerToNew(
  { repository }: Context,
  content: TreeEntry | null | undefined,
  { from, to }: TreeChange,
): Promise<boolean> {
  if (sameEntry(content, to)) return true;
  if (!isRegularFile(content) || sameEntry(content, from)) return false;
  const linesOf = async (entry: TreeEntry | null | undefined): Promise<Set<string>> =>
    new Set(
      entry && isRegularFile(entry) ? (await repository.objects.read(entry.id)).toString('latin1').split('\n') : [''],
    );
  const [own, older, newer] = [await linesOf(content), await linesOf(from), await linesOf(to)];
  const distance = (other: Set<string>): number =>
    [...own].filter((line) => !other.has(line)).length + [...other].filter((line) => !own.has(line)).length;
  return distance(newer) < distance(older);
}
