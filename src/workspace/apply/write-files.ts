import fs from 'node:fs';
import { isLargeBlob, writeBlobToFile } from '../../git/large-blobs.js';
import { foldersOf, type RepoPath } from '../../git/names.js';
import type { Repository } from '../../git/repository.js';
import type { Change, FileEntry, FilePart } from '../../plan/state.js';
import { Disk, rootOf } from '../disk.js';
import { HoldingArea, type LateSave } from './holding-area.js';
import { hasCode, makeFolder, makeRoom, moveUnlessTaken } from './placing.js';

/**
 * Each file appears whole or not at all, and no write follows a symbolic link. Whatever turns out to be on disk
 * in place of what the plan expects stays there, and is returned.
 */
export async function writeFiles(
  repository: Repository,
  part: FilePart,
  changes: readonly Change<FilePart>[],
): Promise<LateSave[]> {
  if (changes.length === 0) return [];
  const holding = HoldingArea.create(repository, part);
  let blocked: LateSave[];
  try {
    blocked = await replaceFiles(repository, new Disk(rootOf(repository, part), repository.objects), changes, holding);
  } catch (error) {
    holding.empty(changes, { wasCutShort: true });
    throw error;
  }
  return [...blocked, ...holding.empty(changes, { wasCutShort: false })];
}

async function replaceFiles(
  repository: Repository,
  disk: Disk,
  changes: readonly Change<FilePart>[],
  holding: HoldingArea,
): Promise<LateSave[]> {
  const areLarge = await Promise.all(changes.map(({ to }) => to !== null && isLargeBlob(repository, to.blob)));
  const removed = changes.filter(({ to }) => !to).map(({ key }) => key);
  for (const path of removed) if (disk.stat(path)) holding.take(path);
  removeEmptyFolders(repository, disk, removed.flatMap(foldersOf));
  const [made, blocked] = [new Set<RepoPath>(), new Set<RepoPath>()];
  for (const [i, { key: path, from, to }] of changes.entries()) {
    if (!to) continue;
    const permissions = to.permissions ?? (from?.kind === to.kind ? from.permissions : undefined);
    await makeFile(repository, holding.incoming, { ...to, permissions }, areLarge[i]);
    const obstacle = makeRoom(disk, path, to, made);
    if (!obstacle && from) holding.take(path);
    if (!obstacle && moveUnlessTaken(holding.incoming, disk.locate(path))) continue;
    fs.rmSync(holding.incoming);
    blocked.add(obstacle ?? path);
  }
  return [...blocked].map((path) => ({ path }));
}

async function makeFile(repository: Repository, file: Buffer, entry: FileEntry, isLarge?: boolean): Promise<void> {
  const { blob, kind, permissions } = entry;
  if (kind === 'link') return fs.symlinkSync(await repository.objects.read(blob), file);
  const mode = permissions ?? (kind === 'executable' ? 0o777 : 0o666);
  await writeBlobToFile(repository, blob, file, { mode, isLarge });
  if (permissions !== undefined) fs.chmodSync(file, permissions);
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
    for (const folder of [...foldersOf(path), path]) makeFolder(disk.locate(folder));
  }
}

function removeEmptyFolders(repository: Repository, disk: Disk, folders: readonly RepoPath[]): void {
  // Keep the folder that the user started in, or their shell would be left in a deleted one.
  const holdsStartFolder = (folder: RepoPath): boolean => repository.location.prefix.startsWith(`${folder}/`);
  for (const folder of [...new Set(folders)].sort().reverse()) {
    try {
      if (!holdsStartFolder(folder) && disk.stat(folder)) fs.rmdirSync(disk.locate(folder));
    } catch (error) {
      if (!hasCode(error, 'ENOTEMPTY', 'EEXIST', 'ENOENT', 'ENOTDIR', 'EBUSY')) throw error;
    }
  }
}
