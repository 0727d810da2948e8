import { foldersOf, isSafePath, type RepoPath } from '../../git/names.js';
import type { WorkingCopy } from '../../workspace/view/working-copy.js';

/** Whether anything is on disk at this path, or a file or link where one of its folders would be. */
export function isPlaceTaken({ disk }: WorkingCopy, path: RepoPath): boolean {
  if (!isSafePath(path)) return false;
  return Boolean(disk.stat(path)) || foldersOf(path).some((folder) => disk.stat(folder)?.isDirectory() === false);
}
