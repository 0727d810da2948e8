import type { ObjectId } from '../../git/names.js';
import type { Repository } from '../../git/repository.js';
import { changeKind } from '../../git/status.js';
import { editTree, type TreeChange } from '../../git/trees.js';
import { type Block, list, text } from '../../reply/blocks.js';
import type { Report } from '../../resolvers/context.js';
import { capped, counted, shortened } from '../../text/phrases.js';
import { mentionPaths } from '../mentions.js';

const MOST_LISTED = 30;
const MOST_PATCHED = 8;
const MOST_LINES = 200;
const MOST_BYTES = 2 ** 20;
export const LONGEST_LINE = 200;

const DIFF = [
  ...['-c', 'core.quotePath=false', '-c', 'diff.suppressBlankEmpty=false'],
  ...['diff-tree', '-r', '--find-renames', '--no-ext-diff', '--no-textconv', '--no-color'],
];

interface FileSummary {
  /** One change, or for a rename, the removal and the addition. */
  changes: TreeChange[];
  /** Null for a binary file. */
  lines: { added: number; removed: number } | null;
}

/** A list of the files, and as much of the patch as is readable in one reply. The paths are marked in `report`. */
export async function describeChanges(
  repository: Repository,
  title: string,
  changes: readonly TreeChange[],
  report?: Report,
): Promise<{ summary: Block[]; patch: Block[] }> {
  if (changes.length === 0) return { summary: [], patch: [] };
  const files = await summarise(repository, changes);
  if (report)
    mentionPaths(
      report,
      files.slice(0, MOST_LISTED).flatMap((file) => file.changes.map(({ path }) => path)),
    );
  const readable = files.filter(({ lines }) => lines && lines.added + lines.removed > 0);
  const shown: FileSummary[] = [];
  for (const file of readable) if (shown.length < MOST_PATCHED && (await isSmall(repository, file))) shown.push(file);

  const whole = await patchesOf(repository, shown);
  const fits = whole.flat().length <= MOST_LINES;
  const lines = whole.flatMap((patch) => (fits ? patch : capped(patch, Math.floor(MOST_LINES / whole.length))));
  const patch: Block[] = lines.length > 0 ? [{ type: 'code', title: `${title}:`, lines, language: 'diff' }] : [];
  if (!fits || shown.length < readable.length)
    patch.push(
      text(
        readable.length > 1
          ? 'That is not all of it. Name one file to see more of that file.'
          : 'That is too long to show whole. `git diff` and `git show` print all of it.',
      ),
    );
  return {
    summary: [list(`${title} (${counted(files.length, 'file')}):`, capped(files.map(row), MOST_LISTED))],
    patch,
  };
}

function row({ changes: [first, renamed], lines }: FileSummary): string {
  const { path, from, to } = first as TreeChange;
  const counts = [lines?.added && `+${lines.added}`, lines?.removed && `-${lines.removed}`].filter(Boolean).join(' ');
  const facts = [
    renamed ? `renamed from ${path}` : changeKind(from, to),
    from && to && from.mode !== to.mode && `mode ${from.mode} to ${to.mode}`,
    lines ? counts : 'binary',
  ];
  return `${renamed?.path ?? path} (${facts.filter(Boolean).join(', ')})`;
}

/** Git compares two trees that hold only these files, so no path is ever an argument, and a draft's files count too. */
async function treesOf({ objects }: Repository, changes: readonly TreeChange[]): Promise<ObjectId[]> {
  const tree = (side: 'from' | 'to'): Promise<ObjectId> =>
    editTree(objects, objects.emptyTree, new Map(changes.map((change) => [change.path, change[side]])));
  return [await tree('from'), await tree('to')];
}

async function summarise(repository: Repository, changes: readonly TreeChange[]): Promise<FileSummary[]> {
  const byPath = new Map<string, TreeChange>(changes.map((change) => [change.path, change]));
  const records = await repository.records([...DIFF, '--numstat', '-z', ...(await treesOf(repository, changes))]);
  const files: FileSummary[] = [];
  for (let at = 0; at < records.length; at += 1) {
    const [, added, removed, path] = /^(\S+)\t(\S+)\t(.*)$/s.exec(records[at] ?? '') ?? [];
    // A rename leaves the path empty, and gives the old and the new one as records of their own.
    const paths = path ? [path] : records.slice(at + 1, at + 3);
    if (!path) at += 2;
    files.push({
      changes: paths.flatMap((name) => byPath.get(name) ?? []),
      lines: added === '-' ? null : { added: Number(added), removed: Number(removed) },
    });
  }
  return files;
}

async function isSmall({ objects }: Repository, { changes }: FileSummary): Promise<boolean> {
  const entries = changes.flatMap(({ from, to }) => [from, to]).filter((entry) => entry !== null);
  const found = await Promise.all(entries.map(({ id }) => objects.info(id)));
  return found.every((object) => !object || object.size <= MOST_BYTES);
}

/** The lines of each file's patch, from its --- line on. */
async function patchesOf(repository: Repository, files: readonly FileSummary[]): Promise<string[][]> {
  if (files.length === 0) return [];
  const trees = await treesOf(
    repository,
    files.flatMap(({ changes }) => changes),
  );
  const output = await repository.text([...DIFF, '--patch', ...trees], { env: { GIT_DIFF_OPTS: undefined } });
  return output.split('\ndiff --git ').map((patch) => {
    const lines = patch.split(/\r?\n/);
    return lines
      .slice(lines.findIndex((line) => line.startsWith('--- ')))
      .map((line) => shortened(line.replace(/\r$/, ''), LONGEST_LINE));
  });
}
