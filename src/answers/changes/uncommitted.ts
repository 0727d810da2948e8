import { changesBetween, treeOf } from '../../git/commits.js';
import type { ObjectId, RepoPath } from '../../git/names.js';
import { entriesAt, sameEntry, type TreeChange } from '../../git/trees.js';
import { type Block, list, text } from '../../reply/blocks.js';
import type { Context } from '../../resolvers/context.js';
import { capped, counted, joined } from '../../text/phrases.js';
import { statusOf } from '../../workspace/view/draft-status.js';
import type { Entries, WorkingCopy } from '../../workspace/view/working-copy.js';
import { describeChanges, fileFilter, filesOf } from './patch.js';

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
export async function uncommittedBlocks(context: Context, copy: WorkingCopy): Promise<Block[]> {
  const { intent, draft, repository } = context;
  const status = await statusOf(draft, copy);
  const groups = [status.staged, status.unstaged, status.conflicted, status.untracked].map((group) => [
    ...group.keys(),
  ]);
  const isWanted = await fileFilter(context, groups.flat(), () => copy.tracked());
  const [staged = [], unstaged = [], conflicted = [], untracked = []] = groups.map((paths) => paths.filter(isWanted));
  const onDisk = (paths: RepoPath[]): Promise<Entries> => copy.working(paths, { store: true });
  const inHead = (paths: RepoPath[]): Promise<Entries> => committed(context, draft.headCommit, paths);

  const sections: [string, TreeChange[]][] = [];
  if (intent.area !== 'unstaged')
    sections.push(['Staged for the next commit', differences(await inHead(staged), await copy.staged(staged))]);
  if (intent.area !== 'staged')
    sections.push(
      ['Changed, not staged', differences(await copy.staged(unstaged), await onDisk(unstaged))],
      ['In conflict', differences(await inHead(conflicted), await onDisk(conflicted))],
    );
  const described = await Promise.all(sections.map(([title, changes]) => describeChanges(repository, title, changes)));

  const blocks = described.flatMap(({ summary }) => summary);
  if (blocks.length === 0) {
    const place = intent.files ? `in ${joined(intent.files)}` : 'to tracked files.';
    blocks.push(text(`You have no ${intent.area ?? 'uncommitted'} changes ${place}`));
  }
  const [otherArea, others] = intent.area === 'staged' ? ['unstaged', unstaged] : ['staged', staged];
  if (intent.area && others.length > 0)
    blocks.push(text(`Not shown: ${otherArea} changes in ${counted(others.length, 'file')}.`));
  if (intent.area !== 'staged' && intent.untracked !== false && untracked.length > 0)
    blocks.push(list('New, and not tracked by git yet:', capped(untracked, MOST_UNTRACKED)));
  return [...blocks, ...described.flatMap(({ patch }) => patch)];
}

/** From a commit to the tracked files as they are now, or as they are staged. */
export async function changesSince(context: Context, copy: WorkingCopy, commit: ObjectId): Promise<TreeChange[]> {
  const { intent, draft, repository } = context;
  const { staged, unstaged, conflicted } = await statusOf(draft, copy);
  const inCommits = (await changesBetween(repository, commit, draft.headCommit)).map(({ path }) => path);
  const edited = intent.area === 'staged' ? [] : [...unstaged.keys(), ...conflicted];
  const changed = [...new Set([...inCommits, ...staged.keys(), ...edited])];
  const isWanted = await fileFilter(context, changed, () => filesOf(repository, commit));
  const paths = changed.filter(isWanted);
  const now = new Map([
    ...(await copy.staged(paths)),
    ...(await copy.working(edited.filter(isWanted), { store: true })),
  ]);
  return differences(await committed(context, commit, paths), now);
}
