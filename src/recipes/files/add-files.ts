import { requireReversibleEndings } from '../../git/filters.js';
import type { ObjectId, RepoPath } from '../../git/names.js';
import { MODE } from '../../git/trees.js';
import type { Context } from '../../resolvers/context.js';
import type { WorkingCopy } from '../../workspace/view/working-copy.js';

/** What `git add` does to these paths. */
export async function addFiles(
  { repository, draft }: Context,
  copy: WorkingCopy,
  paths: readonly RepoPath[],
): Promise<void> {
  await requireReversibleEndings(
    repository,
    draft.config,
    paths.filter((path) => copy.disk.stat(path)?.isFile()),
  );
  const entries = await copy.working(paths, { store: true });
  for (const [path, entry] of entries) {
    if (entry?.mode !== MODE.submodule) continue;
    const id = await repository.text([`--git-dir=${path}/.git`, 'rev-parse', '--verify', 'HEAD'], { accept: [128] });
    if (id) entries.set(path, { ...entry, id: id as ObjectId });
    else if (!copy.disk.stat(path)) entries.set(path, null);
  }
  await copy.stage(entries);
  // Replacing a staged version with a newer one needs no warning about lost work.
  for (const [path, entry] of entries) if (entry) copy.carried.add(path);
}
