import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { RefName } from './names.js';
import { isSamePath, withSlashes } from './native-paths.js';
import type { Repository } from './repository.js';

/** The branches that other worktrees have checked out or are rebasing, each with that worktree's folder. */
export async function branchesHeldElsewhere(repository: Repository): Promise<Map<RefName, string>> {
  const { commonDir, gitDir, root } = repository.location;
  const held = new Map<RefName, string>();
  const linked = path.join(commonDir, 'worktrees');
  if (!existsSync(linked)) return held;

  // Git lists the main worktree first, and the others by their recorded folders, even after one has been moved.
  const isMain = isSamePath(gitDir, commonDir);
  const ownFolders = [root, recordedFolder(gitDir) ?? root];
  const folders: string[] = [];
  for (const row of await repository.records(['worktree', 'list', '--porcelain', '-z'])) {
    if (row.startsWith('worktree ')) folders.push(row.slice('worktree '.length));
    const folder = folders.at(-1) ?? root;
    const isOurs = folders.length === 1 ? isMain : !isMain && ownFolders.some((own) => isSamePath(own, folder));
    if (row.startsWith('branch ') && !isOurs) held.set(row.slice('branch '.length) as RefName, folder);
  }
  // A rebase detaches HEAD, so the list above does not show its branch.
  for (const other of [commonDir, ...readdirSync(linked).map((name) => path.join(linked, name))]) {
    if (isSamePath(other, gitDir)) continue;
    const branch = readLine(other, 'rebase-merge/head-name') ?? readLine(other, 'rebase-apply/head-name');
    if (branch) held.set(branch as RefName, recordedFolder(other) ?? folders[0] ?? other);
  }
  return held;
}

/** Where a linked worktree is. With `worktree.useRelativePaths`, the record is relative to its git folder. */
function recordedFolder(gitDir: string): string | undefined {
  const link = readLine(gitDir, 'gitdir');
  return link ? withSlashes(path.dirname(path.resolve(gitDir, link))) : undefined;
}

function readLine(folder: string, name: string): string | undefined {
  const file = path.join(folder, name);
  return existsSync(file) ? readFileSync(file, 'utf8').trim() : undefined;
}
