import { treeOf } from '../../git/commits.js';
import { mergeTrees } from '../../git/merge.js';
import type { ObjectId, RepoPath } from '../../git/names.js';
import { renamesAmong } from '../../git/renames.js';
import { diffTrees, editTree, entriesAt, type TreeChange } from '../../git/trees.js';
import { gitIsAtLeast } from '../../git/version.js';
import { headBranch } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { pickFiles } from '../../resolvers/files.js';
import { RefusalWithOffers } from '../../resolvers/questions.js';
import { describeStash, readStash, type Stash, type StashContent } from '../../resolvers/stashes.js';
import { addedAndDeletedIn, fileFolderSwaps, Ties } from '../../resolvers/ties.js';
import { isPartial, stashName } from '../../specs/file-commands.js';
import type { FileSelection } from '../../specs/kinds.js';
import { joined } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { statusOf } from '../../workspace/view/draft-status.js';
import type { Entries, WorkingCopy } from '../../workspace/view/working-copy.js';
import { writeConflicts } from '../conflict/pause.js';
import { type MergeAttempt, resolveOrAsk } from '../conflict/settle.js';
import type { Outcome } from '../recipe.js';
import { requireNoConflicts } from './changed-files.js';
import { filesInTheWay } from './in-the-way.js';

/** The decision that does what `git stash pop --index` does. */
export const STAGE_AGAIN = 'stash:index';

export async function restoresIndex({ decisions, draft }: Context): Promise<boolean> {
  const decided = decisions[STAGE_AGAIN];
  return decided === undefined ? draft.config.flag('stash.index') && (await gitIsAtLeast(52)) : Boolean(decided);
}

export interface Applied {
  /** A conflict was settled by taking a side, so the stash may hold changes that the files lack. */
  conflicted: boolean;
  /** `git stash apply` would do the same. Not so where a file has uncommitted changes, which git refuses to merge into. */
  isPlain: boolean;
  hadStaged: boolean;
  /** Files that the stash holds only as staged, and that do not come back. */
  leftOut: RepoPath[];
}

const targets = (changes: readonly TreeChange[]): Entries => new Map(changes.map(({ path, to }) => [path, to]));

/** Merges a stash into the files. As in git, its changes come back unstaged, except that new files are staged. */
export async function applyStash(
  context: Context,
  copy: WorkingCopy,
  stash: Stash,
  files: FileSelection | undefined,
): Promise<Applied> {
  const { draft, repository } = context;
  const { objects } = repository;
  const status = await statusOf(draft, copy);
  requireNoConflicts(status);
  const content = await chosenPart(context, copy, await readStash(repository, stash), files);
  const stashed = targets(await diffTrees(objects, content.base, content.files));
  const incoming = [...stashed.keys()];
  await requireRoom(copy, stash, stashed);
  const index = await editTree(
    objects,
    await treeOf(repository, draft.headCommit),
    await copy.staged(status.staged.keys()),
  );
  const onDisk = await copy.working([...status.unstaged.keys(), ...incoming], { store: true });
  const ours = await editTree(objects, index, onDisk);
  const edited = new Set((await diffTrees(objects, index, ours)).map(({ path }) => path));

  const result = await mergeTrees(repository, { base: content.base, ours, theirs: content.files });
  const touched = [...incoming, ...(await diffTrees(objects, ours, result.tree)).map(({ path }) => path)];
  const meetsEdits = touched.some((path) => edited.has(path));
  const merged = await resolveOrAsk(context, {
    what: `Bringing back ${describeStash(stash)}`,
    names: { ours: meetsEdits ? 'your files' : headBranch(draft).name, theirs: 'the stash' },
    result,
    byHand: meetsEdits ? undefined : (clash) => leaveConflict(context, copy, { clash, ours, stash, content }),
  });
  const changes = await diffTrees(objects, ours, merged);
  const stagesAgain = (await restoresIndex(context)) && content.index !== content.base;
  const added = changes.filter(({ path, from }) => !from && !edited.has(path) && !content.untracked.has(path));
  await copy.checkOut(targets(changes));
  await copy.stage(targets(stagesAgain ? await stagedPart(context, content, index) : added));
  const clashing = new Set(result.conflicts.map(({ path }) => path));
  for (const { path } of changes) if (edited.has(path) && !clashing.has(path)) copy.carried.add(path);
  const staged = await diffTrees(objects, content.base, content.index);
  const leftOut = stagesAgain ? [] : await onlyStaged(context, content, staged);
  return {
    leftOut,
    conflicted: !result.clean,
    isPlain:
      result.clean &&
      fileFolderSwaps(addedAndDeletedIn(changes)).length === 0 &&
      !meetsEdits &&
      !(stagesAgain && status.staged.size > 0),
    hadStaged: leftOut.length > 0 || staged.some(({ from }) => from),
  };
}

/** A merge sees only what git tracks, so it would not notice that an untracked file has to go. */
async function requireRoom(copy: WorkingCopy, stash: Stash, stashed: Entries): Promise<void> {
  const index = await copy.index.read((await filesInTheWay(copy, stashed)).filter((path) => !stashed.has(path)));
  const untracked = [...index].flatMap(([path, entries]) => (entries.length > 0 ? [] : path));
  if (untracked.length === 0) return;
  throw new Refusal(
    `Bringing back ${describeStash(stash)} would delete ${joined(untracked)}, which git does not track, so I changed nothing.`,
    'Move that out of the way, then ask again.',
  );
}

async function onlyStaged(
  { repository }: Context,
  content: StashContent,
  staged: readonly TreeChange[],
): Promise<RepoPath[]> {
  const files = await entriesAt(
    repository.objects,
    content.files,
    staged.flatMap(({ path, to }) => (to ? path : [])),
  );
  return [...files].flatMap(([path, entry]) => (entry ? [] : path));
}

/** The stash as it would be had it held only the selected files. */
async function chosenPart(
  context: Context,
  copy: WorkingCopy,
  content: StashContent,
  files: FileSelection | undefined,
): Promise<StashContent> {
  if (!isPartial(files)) return content;
  const { objects } = context.repository;
  const changes = await diffTrees(objects, content.base, content.files);
  const among = changes.map(({ path }) => path);
  const ties = new Ties(await renamesAmong(context.repository, changes), addedAndDeletedIn(changes));
  const others = await copy.tracked();
  const paths = pickFiles(context, files, { among, others, ties, otherwise: 'is not in that stash' });
  if (paths.length === 0)
    throw new Refusal('That leaves nothing of the stash to bring back.', 'Name fewer exceptions.');
  const narrowed = async (tree: ObjectId): Promise<ObjectId> =>
    editTree(objects, content.base, await entriesAt(objects, tree, paths));
  return { ...content, files: await narrowed(content.files), index: await narrowed(content.index) };
}

async function stagedPart({ repository }: Context, content: StashContent, index: ObjectId): Promise<TreeChange[]> {
  const { clean, tree } = await mergeTrees(repository, { base: content.base, ours: index, theirs: content.index });
  if (clean) return diffTrees(repository.objects, index, tree);
  throw new RefusalWithOffers(
    'What was staged in the stash conflicts with what is here now.',
    'It can still come back unstaged.',
    [{ label: 'Bring it back unstaged', decisions: { [STAGE_AGAIN]: '' } }],
  );
}

/** Leaves things as `git stash pop` does at a conflict: markers in the files, the rest staged, and the stash kept. */
async function leaveConflict(
  context: Context,
  copy: WorkingCopy,
  { clash, ours, stash, content }: { clash: MergeAttempt; ours: ObjectId; stash: Stash; content: StashContent },
): Promise<Outcome> {
  const { repository, report } = context;
  const { objects } = repository;
  const { tree, conflicts } = clash.result;
  const files = targets(await diffTrees(objects, ours, tree));
  await copy.checkOut(files);
  await copy.stage(new Map([...files].filter(([path]) => !content.untracked.has(path))));
  await writeConflicts(context, copy, clash);
  report.note('Edit until no conflict markers are left, then say "mark them resolved". The stash stays on the list.');
  return {
    summary: `bring back ${stashName(stash.number)} and leave the conflict in ${joined(conflicts.map(({ path }) => path))} for you to resolve`,
  };
}
