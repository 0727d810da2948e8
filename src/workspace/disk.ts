import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { decodeBytes, encodeBytes } from '../git/bytes.js';
import { foldersOf, isSafePath, type ObjectId, type RepoPath } from '../git/names.js';
import type { Objects } from '../git/objects.js';
import type { Repository } from '../git/repository.js';
import type { FileEntry, FilePart } from '../plan/state.js';
import { Refusal } from '../text/problem.js';

export function rootOf({ location }: Repository, part: FilePart): string {
  return { files: location.root, gitFiles: location.gitDir, rerere: location.commonDir }[part];
}

/** Reads the files under one folder, never through a symbolic link. It caches folder stats, so use it for one pass. */
export class Disk {
  private readonly folders = new Map<string, fs.Stats | undefined>();

  constructor(
    readonly root: string,
    private readonly objects: Objects,
  ) {}

  locate(path: RepoPath): Buffer {
    if (!isSafePath(path)) {
      throw new Refusal(
        `The path ${path} leads out of the checkout or into .git, so I will not touch it.`,
        'Find out where that commit came from.',
      );
    }
    return encodeBytes(`${this.root}/${path}`);
  }

  /** Undefined where nothing is there, or only something behind a link. */
  stat(path: RepoPath): fs.Stats | undefined {
    const located = this.locate(path);
    return foldersOf(path).every((folder) => this.isFolder(folder))
      ? fs.lstatSync(located, { throwIfNoEntry: false })
      : undefined;
  }

  /** Hashes the file without storing it. Null for a folder too. */
  read(path: RepoPath): FileEntry | null {
    const stat = this.stat(path);
    if (!stat || stat.isDirectory()) return null;
    const folderPermissions = foldersOf(path).map((folder) => (this.folders.get(folder)?.mode ?? 0) & 0o7777);
    if (stat.isSymbolicLink())
      return { kind: 'link', blob: this.objects.hash('blob', this.linkTarget(path)), folderPermissions };
    if (!stat.isFile())
      throw new Refusal(`${path} is a pipe, socket or device, which I cannot save.`, 'Move it away, then ask again.');
    return {
      kind: stat.mode & 0o100 ? 'executable' : 'file',
      blob: this.hash(path, stat.size),
      permissions: stat.mode & 0o777,
      folderPermissions,
    };
  }

  readAll(paths: Iterable<RepoPath>): Map<RepoPath, FileEntry | null> {
    return this.underOwnNames(new Map([...paths].map((path) => [path, this.read(path)])));
  }

  /**
   * Where the file system ignores case, one file answers to both names of a rename such as readme to README, which
   * would then look like a mere deletion. This leaves it only under the name that its folder lists.
   */
  underOwnNames(files: Map<RepoPath, FileEntry | null>): Map<RepoPath, FileEntry | null> {
    const alike = new Map<string, RepoPath[]>();
    for (const [path, file] of files) {
      const folded = path.normalize().toLowerCase();
      if (file) alike.set(folded, [...(alike.get(folded) ?? []), path]);
    }
    const listings = new Map<string, Set<string>>();
    const isListed = (path: RepoPath): boolean => {
      const folder = path.slice(0, path.lastIndexOf('/') + 1);
      const names = listings.get(folder) ?? new Set(this.namesIn(folder).map((name) => name.normalize()));
      return listings.set(folder, names) && names.has(path.slice(folder.length).normalize());
    };
    for (const paths of alike.values()) {
      if (paths.length === 1) continue;
      const own = paths.filter((path) => [...foldersOf(path), path].every(isListed));
      for (const path of own.length > 0 ? paths : paths.slice(1)) if (!own.includes(path)) files.set(path, null);
    }
    return files;
  }

  linkTarget(path: RepoPath): Buffer {
    return fs.readlinkSync(this.locate(path), 'buffer');
  }

  /** The files that must go before one can be written here: one where a folder is needed, or those in a folder of this name. */
  obstacles(path: RepoPath): RepoPath[] {
    const notAFolder = foldersOf(path).find((folder) => !this.isFolder(folder));
    if (notAFolder) return this.stat(notAFolder) ? [notAFolder] : [];
    return this.filesUnder(path);
  }

  filesUnder(folder: RepoPath): RepoPath[] {
    if (!this.stat(folder)?.isDirectory()) return [];
    this.requireNoRepository(folder);
    return this.filesAmong(this.namesIn(folder).map((name) => `${folder}/${name}`));
  }

  allFiles(): RepoPath[] {
    return fs.existsSync(encodeBytes(this.root)) ? this.filesAmong(this.namesIn('')) : [];
  }

  requireNoRepository(folder: RepoPath): void {
    if (this.stat(folder)?.isDirectory() && fs.existsSync(Buffer.concat([this.locate(folder), Buffer.from('/.git')])))
      throw new Refusal(
        `${folder} is a repository of its own, and it is in the way.`,
        'Move it elsewhere, then ask again.',
      );
  }

  private namesIn(folder: string): string[] {
    return fs.readdirSync(encodeBytes(`${this.root}/${folder}`), 'buffer').map(decodeBytes);
  }

  private filesAmong(paths: readonly string[]): RepoPath[] {
    return (paths as RepoPath[]).flatMap((path) => (this.isFolder(path) ? this.filesUnder(path) : path));
  }

  private isFolder(path: RepoPath): boolean {
    if (!this.folders.has(path)) this.folders.set(path, fs.lstatSync(this.locate(path), { throwIfNoEntry: false }));
    return this.folders.get(path)?.isDirectory() ?? false;
  }

  private hash(path: RepoPath, size: number): ObjectId {
    const hash = createHash(this.objects.hashName).update(`blob ${size}\0`);
    const chunk = Buffer.allocUnsafe(Math.min(size + 1, 2 ** 20));
    const descriptor = fs.openSync(this.locate(path), 'r');
    try {
      for (let got = fs.readSync(descriptor, chunk); got > 0; got = fs.readSync(descriptor, chunk))
        hash.update(chunk.subarray(0, got));
    } finally {
      fs.closeSync(descriptor);
    }
    return hash.digest('hex') as ObjectId;
  }
}
