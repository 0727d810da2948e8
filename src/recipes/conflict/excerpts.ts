import { readSmallBlob } from '../../git/large-blobs.js';
import type { RepoPath } from '../../git/names.js';
import { isRegularFile } from '../../git/trees.js';
import type { Block } from '../../reply/blocks.js';
import type { Context } from '../../resolvers/context.js';
import { capped } from '../../text/phrases.js';
import type { WorkingCopy } from '../../workspace/view/working-copy.js';

const EXCERPT_LINES = 12;

/** The first marked conflict in a file, if it has one. */
export function excerptOf(path: RepoPath, content: Buffer | null): Block | undefined {
  const lines = content?.toString().split(/\r?\n/) ?? [];
  const start = lines.findIndex((line) => /^<{7,}( |$)/.test(line));
  const end = lines.findIndex((line, i) => i > start && /^>{7,}( |$)/.test(line));
  if (start < 0 || end < 0) return undefined;
  return {
    type: 'code',
    title: `${path}, line ${start + 1}:`,
    lines: capped(lines.slice(start, end + 1), EXCERPT_LINES),
  };
}

/** Those of the files that still hold conflict markers. */
export async function excerpts(
  { repository }: Pick<Context, 'repository'>,
  copy: WorkingCopy,
  paths: readonly RepoPath[],
): Promise<{ path: RepoPath; block: Block }[]> {
  const found = [];
  for (const [path, entry] of await copy.working(paths, { store: true })) {
    const block =
      entry && isRegularFile(entry) ? excerptOf(path, await readSmallBlob(repository, entry.id)) : undefined;
    if (block) found.push({ path, block });
  }
  return found;
}
