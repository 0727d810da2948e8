import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { RefName } from './names.js';
import type { Repository } from './repository.js';

/** The branches that other worktrees have checked out or are rebasing, each with that worktree's folder. */
export async function branchesHeldElsewhere(repository: Repository): Promise<Map<RefName, string>> {
  const { commonDir, gitDir, root } = repository.location;
  const held = new Map<RefName, string>();
  const linked = path.join(commonDir, 'worktrees');
  if (!existsSync(linked)) return held;

  const folders: string[] = [];
  for (const row of await repository.records(['worktree', 'list', '--porcelain', '-z'])) {
    if (row.startsWith('worktree ')) folders.push(row.slice('worktree '.length));
    const folder = folders.at(-1) ?? root;
    const isOurs = folder === root || folder === gitDir;
    if (row.startsWith('branch ') && !isOurs) held.set(row.slice('branch '.length) as RefName, folder);
  }
  // A rebase detaches HEAD, so the list above does not show its branch.
  for (const other of [commonDir, ...readdirSync(linked).map((name) => path.join(linked, name))]) {
    if (other === gitDir) continue;
    const branch = readLine(other, 'rebase-merge/head-name') ?? readLine(other, 'rebase-apply/head-name');
    const link = readLine(other, 'gitdir');
    if (branch) held.set(branch as RefName, link ? path.dirname(link) : (folders[0] ?? other));
  }
  return held;
}

function readLine(folder: string, name: string): string | undefined {
  const file = path.join(folder, name);
  return existsSync(file) ? readFileSync(file, 'utf8').trim() : undefined;
}
