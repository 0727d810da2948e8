import type { RepoPath } from '../../git/names.js';
import { MODE } from '../../git/trees.js';
import { fileFolderSwaps } from '../../resolvers/ties.js';
import type { Entries, WorkingCopy } from '../../workspace/view/working-copy.js';

/** The files that checking these entries out would remove: one where a folder must be, or those in a folder where a file must be. */
export async function filesInTheWay(copy: WorkingCopy, entries: Entries): Promise<RepoPath[]> {
  const added = [...entries].flatMap(([path, entry]) => (entry && entry.mode !== MODE.submodule ? path : []));
  const drafted = fileFolderSwaps({ added, deleted: [...copy.files.written.keys()] }).map(([, path]) => path);
  const files = await copy.files.read([...added.flatMap((path) => copy.disk.obstacles(path)), ...drafted]);
  return [...files].flatMap(([path, file]) => (file ? path : []));
}
