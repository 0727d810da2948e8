import { treeOf } from '../../git/commits.js';
import type { RepoPath } from '../../git/names.js';
import { entriesAt } from '../../git/trees.js';
import type { Context } from '../../resolvers/context.js';
import { statusOf } from '../../workspace/view/draft-status.js';
import type { WorkingCopy } from '../../workspace/view/working-copy.js';

/** Puts these paths back as HEAD has them, in the index and on disk. */
export async function resetToHead(
  { draft, repository }: Context,
  copy: WorkingCopy,
  paths: readonly RepoPath[],
): Promise<void> {
  const committed = await entriesAt(repository.objects, await treeOf(repository, draft.headCommit), paths);
  await copy.follow(committed);
}

/** What `git reset --hard` does. */
export async function discardEverything(context: Context, copy: WorkingCopy): Promise<void> {
  const { staged, unstaged, conflicted } = await statusOf(context.draft, copy);
  await resetToHead(context, copy, [...staged.keys(), ...unstaged.keys(), ...conflicted]);
}
