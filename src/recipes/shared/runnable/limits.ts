import { changesBetween, readCommits } from '../../../git/commits.js';
import { abbreviated, branchRef, type ObjectId, type RepoPath } from '../../../git/names.js';
import type { ChangeKind } from '../../../git/status.js';
import { MODE, type TreeChange } from '../../../git/trees.js';
import type { Draft } from '../../../workspace/view/draft.js';
import type { WorkingCopy } from '../../../workspace/view/working-copy.js';
import { isPlaceTaken } from '../place-taken.js';
import { type GitCall, makesCommits } from './git-call.js';
import { editorWouldChange } from './messages.js';

/** Stands among a recipe's commands where everyday ones cannot do the job. The whole plan then gets exact ones. */
export const NO_EVERYDAY_WAY = '# no everyday command does this';

// Of a longer rewrite, only the newest commits are looked at for files that come and go again.
const MOST_COMMITS = 100;

/** Whether these commands would stop halfway, or end otherwise than the plan. */
export async function gitWouldStop(
  draft: Draft,
  lines: readonly string[],
  calls: readonly GitCall[],
): Promise<boolean> {
  if (lines.includes(NO_EVERYDAY_WAY) || namesOwnCommit(draft, calls) || readsUnbornHead(draft, calls)) return true;
  if (calls.some(({ args }) => args[0] === '--continue') && (await editorWouldChange(draft))) return true;
  const copy = draft.workingCopy;
  return copy !== null && ((await cannotEndPause(copy, calls)) || meetsWork(draft, copy, calls));
}

/** Git continues only a merge with unstaged edits around, and aborts only a rebase over an edit to what is staged. */
async function cannotEndPause(copy: WorkingCopy, calls: readonly GitCall[]): Promise<boolean> {
  const continues = calls.some(({ name, args }) => args[0] === '--continue' && name !== 'merge');
  const abort = calls.find(({ args }) => args[0] === '--abort' || args[0] === '--merge');
  if (!continues && !abort) return false;
  const { staged, unstaged } = await copy.trackedStatus();
  const isInTheWay = ([path, kind]: [RepoPath, ChangeKind]): boolean =>
    kind === 'deleted' ? isPlaceTaken(copy, path) : unstaged.has(path) && abort?.name !== 'rebase';
  return (continues && unstaged.size > 0) || (abort !== undefined && [...staged].some(isInTheWay));
}

function readsUnbornHead({ originalHeadCommit }: Draft, calls: readonly GitCall[]): boolean {
  const first = calls.findIndex(({ args }) => args.some((arg) => /^(--source=)?HEAD\b/.test(arg)));
  return originalHeadCommit === null && first >= 0 && !calls.slice(0, first).some(makesCommits);
}

/** A commit that an earlier command makes will not have the id that it has in the preview. */
function namesOwnCommit({ newCommits }: Draft, calls: readonly GitCall[]): boolean {
  const first = calls.findIndex(makesCommits);
  if (first < 0) return false;
  const own = new Set(newCommits.map(({ id }) => abbreviated(id)));
  const ids = calls.slice(first + 1).flatMap(({ args }) => args.join(' ').match(/\b[0-9a-f]{12}\b/g) ?? []);
  return ids.some((id) => own.has(id));
}

const checksOut = ({ name, args }: GitCall): boolean =>
  ['switch', 'merge', 'pull', 'rebase', 'cherry-pick', 'revert'].includes(name) || args[0] === '--keep';

/** Git stops at uncommitted work in a place that it has to write, and overwrites an ignored file there without a copy. */
async function meetsWork(draft: Draft, copy: WorkingCopy, calls: readonly GitCall[]): Promise<boolean> {
  if (!calls.some(checksOut)) return false;
  const changes = await changesOnTheWay(draft, calls);
  if (!calls.some(seesToEdits) && (await meetsEdits(copy, calls, changes))) return true;
  const isDisplaced = ({ path, from }: TreeChange): boolean =>
    from !== null &&
    from.mode !== MODE.submodule &&
    isPlaceTaken(copy, path) &&
    copy.disk.stat(path)?.isDirectory() !== false;
  if (changes.some(isDisplaced)) return true;
  const added = new Set(calls.filter(({ name }) => name === 'add').flatMap(({ args }) => args));
  const taken = changes.flatMap(({ path, from }) =>
    !from && !added.has(path) && isPlaceTaken(copy, path) ? path : [],
  );
  return [...(await copy.index.original(taken)).values()].some((entries) => entries.length === 0);
}

const seesToEdits = ({ name, args }: GitCall): boolean =>
  ['stash', 'commit', 'restore'].includes(name) || ['--hard', '--continue', '--abort'].includes(String(args[0]));

/** Also an edit that the plan's result happens to hold, so that nothing is uncommitted afterwards. */
async function meetsEdits(
  copy: WorkingCopy,
  calls: readonly GitCall[],
  changes: readonly TreeChange[],
): Promise<boolean> {
  if (copy.carried.size > 0) return true;
  if (!calls.some(makesCommits)) return false;
  const { staged, unstaged } = await copy.trackedStatus();
  return changes.some(({ path }) => staged.has(path) || unstaged.has(path));
}

/** What differs between the commit that git starts from and those that it checks out or makes. */
async function changesOnTheWay(draft: Draft, calls: readonly GitCall[]): Promise<TreeChange[]> {
  const { repository, originalHeadCommit: start } = draft;
  const named = calls.filter(({ name }) => name === 'switch' || name === 'rebase').flatMap(({ args }) => args);
  const stops = await Promise.all(
    named.map((word) =>
      /^[0-9a-f]{12}~?$/.test(word)
        ? repository.objects.commitFrom(word as ObjectId, '')
        : draft.originalRefs.get(branchRef(word)),
    ),
  );
  const tips = draft.branches.flatMap((ref) =>
    draft.refs.get(ref) === draft.originalRefs.get(ref) ? [] : draft.refs.get(ref),
  );
  const made = await readCommits(
    repository,
    draft.newCommits.slice(-MOST_COMMITS).map(({ id }) => id),
  );
  const changes = await Promise.all([
    ...[...new Set([...stops, ...tips, draft.headCommit])].map((id) =>
      id ? changesBetween(repository, start, id) : [],
    ),
    ...made.map(({ id, parents }) => changesBetween(repository, parents[0], id)),
  ]);
  return changes.flat();
}
