import fs from 'node:fs';
import { encodeBytes } from '../../git/bytes.js';
import type { RepoPath } from '../../git/names.js';
import type { Repository } from '../../git/repository.js';
import { type Change, type FileEntry, type FilePart, sameValue } from '../../plan/state.js';
import { joined } from '../../text/phrases.js';
import { Disk, rootOf } from '../disk.js';
import { hasCode, makeRoom, moveUnlessTaken, removeEmptyTree } from './placing.js';

/** A file that someone saved or staged after the last check of a plan. */
export interface LateSave {
  path: RepoPath;
  /** Where their version is, if it could not stay at `path`. */
  copy?: RepoPath;
}

type FileChange = Change<FilePart>;
type Sides = Pick<FileChange, 'from' | 'to'>;

const FOLDER = 'mulligan-replaced';
const COPY_SUFFIX = '.mulligan-saved';

/**
 * A temporary folder for files that a plan replaces or deletes. An editor may save just after any check, so a file is
 * first renamed into here, and is deleted only once it proves to be a version that the plan has a copy of.
 */
export class HoldingArea {
  /** A temporary path on the same disk as the files, where a new file is written before it is moved into place. */
  readonly incoming: Buffer;
  private readonly root: string;
  private readonly made = new Set<string>();

  private constructor(
    private readonly repository: Repository,
    part: FilePart,
    private readonly folder: string,
  ) {
    this.root = rootOf(repository, part);
    this.incoming = encodeBytes(`${folder}/incoming`);
  }

  static create(repository: Repository, part: FilePart): HoldingArea {
    const parent = parentFolder(repository, part);
    fs.mkdirSync(parent, { recursive: true });
    return new HoldingArea(repository, part, fs.mkdtempSync(`${parent}/${part}-`));
  }

  /** The holding areas that a killed process left behind. */
  static leftOver(repository: Repository, part: FilePart): HoldingArea[] {
    const parent = parentFolder(repository, part);
    return (fs.existsSync(parent) ? fs.readdirSync(parent) : [])
      .filter((name) => name.startsWith(`${part}-`))
      .map((name) => new HoldingArea(repository, part, `${parent}/${name}`));
  }

  /**
   * Moves in the file now at `path`. `old` holds the files we replace, `new` those we wrote. No parent may be a link.
   */
  take(path: RepoPath, subfolder: 'old' | 'new' = 'old'): void {
    const [source, held] = [this.disk().locate(path), this.subfolder(subfolder).locate(path)];
    const stat = fs.lstatSync(source, { throwIfNoEntry: false });
    if (!stat || stat.isDirectory()) return;
    const folder = held.subarray(0, held.lastIndexOf('/'));
    if (!this.made.has(folder.toString('latin1'))) fs.mkdirSync(folder, { recursive: true });
    this.made.add(folder.toString('latin1'));
    try {
      fs.renameSync(source, held);
    } catch (error) {
      if (hasCode(error, 'EXDEV')) moveUnlessTaken(source, held);
      else if (!hasCode(error, 'ENOENT')) throw error;
    }
  }

  /** Deletes what the plan has a copy of, and puts the rest back. `wasCutShort`: a replacement may be missing. */
  empty(changes: readonly FileChange[], { wasCutShort }: { wasCutShort: boolean }): LateSave[] {
    const byPath = new Map(changes.map((change) => [change.key, change]));
    const late: LateSave[] = [];
    // `new` is emptied again last: putting a late save back moves our file there, and it may be a late save too.
    for (const subfolder of ['new', 'old', 'new'] as const) {
      const held = this.subfolder(subfolder);
      for (const path of held.allFiles()) {
        const sides = byPath.get(path) ?? { from: null, to: null };
        if (!isEitherSide(held.read(path), sides)) {
          const disk = this.disk();
          if (subfolder === 'old' && isEitherSide(disk.read(path), sides)) this.take(path, 'new');
          late.push(this.putBack(held, path, sides));
        } else if (wasCutShort && subfolder === 'old' && sides.from && sides.to && !this.disk().stat(path))
          this.putBack(held, path, sides);
        else fs.rmSync(held.locate(path));
      }
    }
    fs.rmSync(this.folder, { recursive: true, force: true });
    removeEmptyTree(encodeBytes(this.folder.slice(0, this.folder.lastIndexOf('/'))));
    return late;
  }

  /** Puts a held file back at its path, or if that is taken, with a suffix on the part of the path that is. */
  private putBack(held: Disk, path: RepoPath, { from }: Sides): LateSave {
    const disk = this.disk();
    for (let place = path; ; ) {
      const obstacle =
        makeRoom(disk, place, from) ?? (moveUnlessTaken(held.locate(path), disk.locate(place)) ? undefined : place);
      if (obstacle === undefined) return place === path ? { path } : { path, copy: place };
      place = `${obstacle}${COPY_SUFFIX}${place.slice(obstacle.length)}` as RepoPath;
    }
  }

  private disk(): Disk {
    return new Disk(this.root, this.repository.objects);
  }

  private subfolder(name: 'old' | 'new'): Disk {
    return new Disk(`${this.folder}/${name}`, this.repository.objects);
  }
}

const isEitherSide = (file: FileEntry | null, { from, to }: Sides): boolean =>
  file !== null && (sameValue('files', file, from) || sameValue('files', file, to));

/** Holding areas go in the git folder, or in the checkout if the two are on different disks: a rename cannot cross. */
function parentFolder(repository: Repository, part: FilePart): string {
  const [root, { gitDir }] = [rootOf(repository, part), repository.location];
  return fs.statSync(root).dev === fs.statSync(gitDir).dev ? `${gitDir}/${FOLDER}` : `${root}/.${FOLDER}`;
}

export function describeLateSaves(saves: readonly LateSave[]): string[] {
  const stayed = [...new Set(saves.flatMap(({ path, copy }) => (copy ? [] : path)))];
  return [
    ...(stayed.length > 0
      ? [
          `While I worked, something changed ${joined(stayed, 8)}\nI kept what was saved there, and did not write over it.`,
        ]
      : []),
    ...saves.flatMap(({ path, copy }) =>
      copy ? `While I worked, something saved ${path}\nIts place was taken, so I kept that version as ${copy}` : [],
    ),
  ];
}
