import { changesBetween } from '../../git/commits.js';
import { isBranch, type RepoPath, shortName } from '../../git/names.js';
import { promisor } from '../../git/partial.js';
import { renamesAmong } from '../../git/renames.js';
import { type ChangeKind, changeKind } from '../../git/status.js';
import type { TreeChange } from '../../git/trees.js';
import { changesIn, type Transition } from '../../plan/state.js';
import { type Block, list, text } from '../../reply/blocks.js';
import { capped } from '../../text/phrases.js';
import type { Draft } from '../../workspace/view/draft.js';
import { stagedEntry } from '../../workspace/view/working-copy.js';

const MOST_FILES = 15;
const MOST_PAIRED = 500;
const MOST_BRANCHES = 3;
const ON_DISK = { added: 'appears', modified: 'changes', deleted: 'is removed' };

/** Which files change: on disk, in the staging area, and on each branch that moves without them. */
export async function fileBlocks(draft: Draft, plan: Transition): Promise<Block[]> {
  const section = (title: string, rows: string[]): Block[] =>
    rows.length > 0 ? [list(title, capped(rows.sort(), MOST_FILES))] : [];
  const staged = changesIn(plan, 'index')
    .filter(({ from, to }) => [...from, ...to].every(({ stage }) => stage === 0))
    .map(({ key, from, to }) => ({ path: key, from: stagedEntry(from), to: stagedEntry(to) }));
  const onDisk = new Map(changesIn(plan, 'files').map(({ key, from, to }) => [key, changeKind(from, to)]));
  const followed = staged.filter(({ path, from, to }) => onDisk.get(path) === changeKind(from, to));
  const blocks = section('In your files:', await rowsFor(draft, kindRows(onDisk), followed));

  const moved = changesIn(plan, 'refs').filter(
    ({ key, from, to }) => isBranch(key) && from && to && !(onDisk.size > 0 && key === draft.head),
  );
  for (const { key, from, to } of moved.slice(0, MOST_BRANCHES)) {
    const changes = await changesBetween(draft.repository, from, to);
    const rows = kindRows(changes.map((change) => [change.path, changeKind(change.from, change.to)]));
    blocks.push(...section(`As committed on ${shortName(key)}:`, await rowsFor(draft, rows, changes)));
  }
  if (moved.length === 0) {
    const paths = changesIn(plan, 'index').flatMap(({ key }) => (plan.after.files.has(key) ? [] : key));
    const rows = new Map(paths.map((path) => [path, path]));
    blocks.push(
      ...section(
        'In the staging area only:',
        await rowsFor(
          draft,
          rows,
          staged.filter(({ path }) => rows.has(path)),
        ),
      ),
    );
  }
  return draft.hosted || onDisk.size > 0 ? blocks : [...blocks, text('Your files stay exactly as they are.')];
}

const kindRows = (kinds: Iterable<[RepoPath, ChangeKind]>): Map<RepoPath, string> =>
  new Map([...kinds].map(([path, kind]) => [path, `${path} ${ON_DISK[kind]}`]));

/** The rows, with one for each rename among the changes in place of its two. */
async function rowsFor(
  { repository, config }: Draft,
  rows: ReadonlyMap<RepoPath, string>,
  changes: readonly TreeChange[],
): Promise<string[]> {
  // Comparing contents would cost more than a list that is cut short is worth, and a partial clone would fetch them.
  const exactOnly = changes.length > 2 * MOST_FILES || promisor(config) !== undefined;
  const shown = new Map(rows);
  for (const { from, to } of changes.length > MOST_PAIRED
    ? []
    : await renamesAmong(repository, changes, { exactOnly })) {
    shown.set(from, `${from} is renamed to ${to}`);
    shown.delete(to);
  }
  return [...shown.values()];
}
