import fs from 'node:fs';
import { encodeBytes } from '../../git/bytes.js';
import { foldersOf, type RepoPath } from '../../git/names.js';
import type { Repository } from '../../git/repository.js';
import type { Change, FileEntry } from '../../plan/state.js';
import { Problem } from '../../text/problem.js';
import { Disk } from '../disk.js';

const hasCode = (error: unknown, ...codes: string[]): boolean =>
  codes.includes((error as NodeJS.ErrnoException).code ?? '');

/** Each file appears whole or not at all, and no write follows a symbolic link. */
export async function writeFiles(
  repository: Repository,
  root: string,
  changes: readonly Change<'files' | 'gitFiles'>[],
): Promise<void> {
  const disk = new Disk(root, repository.objects);
  const removed = changes.filter(({ to }) => !to).map(({ key }) => key);
  for (const path of removed) if (disk.stat(path)) fs.unlinkSync(disk.locate(path));
  removeEmptyFolders(repository, disk, removed.flatMap(foldersOf));

  const made = new Set<string>();
  for (const { key: path, from, to } of changes) {
    if (!to) continue;
    for (const folder of foldersOf(path)) if (!made.has(folder)) made.add(makeFolder(disk, folder));
    const target = disk.locate(path);
    if (fs.lstatSync(target, { throwIfNoEntry: false })?.isDirectory()) removeEmptyTree(target);
    const content = await repository.objects.read(to.blob);
    const entry = { ...to, permissions: to.permissions ?? (from?.kind === to.kind ? from.permissions : undefined) };
    try {
      // Written beside the index, a half-made file is never seen in the checkout.
      placeFile(encodeBytes(`${repository.location.gitDir}/mulligan-incoming`), target, entry, content);
    } catch (error) {
      if (!hasCode(error, 'EXDEV')) throw error;
      placeFile(Buffer.concat([target, Buffer.from('.mulligan-incoming')]), target, entry, content);
    }
  }
}

/** Git keeps an empty folder for a submodule that is not checked out. */
export function placeSubmoduleFolders(
  repository: Repository,
  added: readonly RepoPath[],
  removed: readonly RepoPath[],
): void {
  const disk = new Disk(repository.location.root, repository.objects);
  removeEmptyFolders(
    repository,
    disk,
    removed.filter((path) => disk.stat(path)).flatMap((path) => [...foldersOf(path), path]),
  );
  for (const path of added) {
    if (disk.stat(path) || disk.obstacles(path).length > 0) continue;
    for (const folder of [...foldersOf(path), path]) makeFolder(disk, folder);
  }
}

function placeFile(temporary: Buffer, target: Buffer, { kind, permissions }: FileEntry, content: Buffer): void {
  fs.rmSync(temporary, { force: true });
  try {
    if (kind === 'link') fs.symlinkSync(content, temporary);
    else {
      fs.writeFileSync(temporary, content, {
        flag: 'wx',
        mode: permissions ?? (kind === 'executable' ? 0o777 : 0o666),
      });
      if (permissions !== undefined) fs.chmodSync(temporary, permissions);
    }
    fs.renameSync(temporary, target);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

function makeFolder(disk: Disk, folder: RepoPath): RepoPath {
  const stat = fs.lstatSync(disk.locate(folder), { throwIfNoEntry: false });
  if (!stat) fs.mkdirSync(disk.locate(folder));
  else if (!stat.isDirectory())
    throw new Problem(`${folder} is in the way of a folder I must make.`, 'Move it elsewhere, then ask again.');
  return folder;
}

function removeEmptyFolders(repository: Repository, disk: Disk, folders: readonly RepoPath[]): void {
  // The user's shell is standing in the folder they started from.
  const isUnderfoot = (folder: RepoPath): boolean => repository.location.prefix.startsWith(`${folder}/`);
  for (const folder of [...new Set(folders)].sort().reverse()) {
    try {
      if (!isUnderfoot(folder) && disk.stat(folder)) fs.rmdirSync(disk.locate(folder));
    } catch (error) {
      if (!hasCode(error, 'ENOTEMPTY', 'EEXIST', 'ENOENT', 'ENOTDIR', 'EBUSY')) throw error;
    }
  }
}

/** Fails, and deletes no file, if there is one inside. */
function removeEmptyTree(folder: Buffer): void {
  for (const name of fs.readdirSync(folder, 'buffer')) {
    const inner = Buffer.concat([folder, Buffer.from('/'), name]);
    if (fs.lstatSync(inner).isDirectory()) removeEmptyTree(inner);
  }
  fs.rmdirSync(folder);
}
