import { changesBetween, treeOf } from '../../git/commits.js';
import type { ObjectId, RepoPath } from '../../git/names.js';
import { entriesAt, sameEntry, type TreeChange } from '../../git/trees.js';
import { type Block, list, text } from '../../reply/blocks.js';
import type { Context } from '../../resolvers/context.js';
import type { Args } from '../../specs/specs.js';
import { capped, counted, joined } from '../../text/phrases.js';
import { statusOf } from '../../workspace/view/draft-status.js';
import type { Entries, WorkingCopy } from '../../workspace/view/working-copy.js';
import { mentionPaths } from '../mentions.js';
import { fileFilter, filesOf } from './file-filter.js';
import { describeChanges } from './patch.js';

const MOST_UNTRACKED = 15;

function differences(before: Entries, after: Entries): TreeChange[] {
  return [...after]
    .map(([path, to]) => ({ path, from: before.get(path) ?? null, to }))
    .filter(({ from, to }) => !sameEntry(from, to));
}

async function committed({ repository }: Context, commit: ObjectId | null, paths: RepoPath[]): Promise<Entries> {
  return entriesAt(repository.objects, await treeOf(repository, commit), paths);
}

/** What is staged, what is not, and what git does not track, each under its own heading. */
export async function uncommittedBlocks(
  context: Context,
  copy: WorkingCopy,
  { area, files, untracked: listsUntracked = true }: Args<'diff'>,
): Promise<Block[]> {
  const { draft, repository, report } = context;
  const status = await statusOf(draft, copy);
  const groups = [status.staged, status.unstaged, status.conflicted, status.untracked].map((group) => [
    ...group.keys(),
  ]);
  const isWanted = await fileFilter(context, files, groups.flat(), () => copy.tracked());
  const [staged = [], unstaged = [], conflicted = [], untracked = []] = groups.map((paths) => paths.filter(isWanted));
  const onDisk = (paths: RepoPath[]): Promise<Entries> => copy.working(paths, { store: true });
  const inHead = (paths: RepoPath[]): Promise<Entries> => committed(context, draft.headCommit, paths);

  const sections: [string, TreeChange[]][] = [];
  if (area !== 'unstaged')
    sections.push(['Staged for the next commit', differences(await inHead(staged), await copy.staged(staged))]);
  if (area !== 'staged')
    sections.push(
      ['Changed, not staged', differences(await copy.staged(unstaged), await onDisk(unstaged))],
      ['In conflict', differences(await inHead(conflicted), await onDisk(conflicted))],
    );
  const described = await Promise.all(
    sections.map(([title, changes]) => describeChanges(repository, title, changes, report)),
  );

  const blocks = described.flatMap(({ summary }) => summary);
  if (blocks.length === 0) {
    const place = files?.paths ? `in ${joined(files.paths)}` : 'to tracked files.';
    blocks.push(text(`You have no ${area ?? 'uncommitted'} changes ${place}`));
  }
  const [otherArea, others] = area === 'staged' ? ['unstaged', unstaged] : ['staged', staged];
  if (area && others.length > 0)
    blocks.push(text(`Not shown: ${otherArea} changes in ${counted(others.length, 'file')}.`));
  if (area !== 'staged' && listsUntracked && untracked.length > 0)
    blocks.push(list('New, and not tracked by git yet:', capped(untracked, MOST_UNTRACKED)));
  mentionPaths(report, [...(files?.paths ?? []), ...untracked.slice(0, MOST_UNTRACKED)]);
  return [...blocks, ...described.flatMap(({ patch }) => patch)];
}

/** From a commit to the tracked files as they are now, or as they are staged. */
export async function changesSince(
  context: Context,
  copy: WorkingCopy,
  commit: ObjectId,
  { area, files }: Args<'diff'>,
): Promise<TreeChange[]> {
  const { draft, repository } = context;
  const { staged, unstaged, conflicted } = await statusOf(draft, copy);
  const inCommits = (await changesBetween(repository, commit, draft.headCommit)).map(({ path }) => path);
  const edited = area === 'staged' ? [] : [...unstaged.keys(), ...conflicted];
  const changed = [...new Set([...inCommits, ...staged.keys(), ...edited])];
  const isWanted = await fileFilter(context, files, changed, () => filesOf(repository, commit));
  const paths = changed.filter(isWanted);
  const now = new Map([
    ...(await copy.staged(paths)),
    ...(await copy.working(edited.filter(isWanted), { store: true })),
  ]);
  return differences(await committed(context, commit, paths), now);
}
