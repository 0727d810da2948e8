import fs from 'node:fs';
import { foldersOf, type RepoPath } from '../../git/names.js';
import type { FileEntry } from '../../plan/state.js';
import type { Disk } from '../disk.js';

export const hasCode = (error: unknown, ...codes: string[]): boolean =>
  codes.includes((error as NodeJS.ErrnoException).code ?? '');

/** Moves a file or link to where there is none. False if there is one: unlike a rename, this never replaces it. */
export function moveUnlessTaken(source: Buffer, target: Buffer): boolean {
  try {
    if (fs.lstatSync(source).isSymbolicLink()) fs.symlinkSync(fs.readlinkSync(source, 'buffer'), target);
    else linkOrCopy(source, target);
  } catch (error) {
    if (hasCode(error, 'EEXIST')) return false;
    throw error;
  }
  fs.rmSync(source);
  return true;
}

function linkOrCopy(source: Buffer, target: Buffer): void {
  try {
    fs.linkSync(source, target);
  } catch (error) {
    // FAT and some network shares have no hard links.
    if (!hasCode(error, 'EXDEV', 'EPERM', 'ENOTSUP', 'ENOSYS', 'EISDIR')) throw error;
    fs.copyFileSync(source, target, fs.constants.COPYFILE_EXCL);
  }
}

/**
 * Makes the folders that a file needs, with the permissions that they had when it was read, and clears away empty
 * folders of its own name. Returns the path that is in the way, if one is. Those in `made` are not looked at again.
 */
export function makeRoom(
  disk: Disk,
  path: RepoPath,
  entry: FileEntry | null,
  made = new Set<RepoPath>(),
): RepoPath | undefined {
  for (const [depth, folder] of foldersOf(path).entries()) {
    if (!made.has(folder) && !makeFolder(disk.locate(folder), entry?.folderPermissions?.[depth])) return folder;
    made.add(folder);
  }
  const target = disk.locate(path);
  return fs.lstatSync(target, { throwIfNoEntry: false })?.isDirectory() && !removeEmptyTree(target) ? path : undefined;
}

/** False where something else has that name. */
export function makeFolder(folder: Buffer, permissions?: number): boolean {
  const stat = fs.lstatSync(folder, { throwIfNoEntry: false });
  if (stat) return stat.isDirectory();
  fs.mkdirSync(folder, { mode: permissions });
  if (permissions !== undefined) fs.chmodSync(folder, permissions);
  return true;
}

/** False, with no file deleted, if there is one inside. */
export function removeEmptyTree(folder: Buffer): boolean {
  for (const name of fs.readdirSync(folder, 'buffer')) {
    const inner = Buffer.concat([folder, Buffer.from('/'), name]);
    if (fs.lstatSync(inner).isDirectory()) removeEmptyTree(inner);
  }
  try {
    fs.rmdirSync(folder);
    return true;
  } catch (error) {
    if (hasCode(error, 'ENOTEMPTY', 'EEXIST')) return false;
    throw error;
  }
}
