import type { Config } from '../../git/config.js';
import { attributeFilesFor, cleanBlob, cleanFiles, convertedPaths, smudge } from '../../git/filters.js';
import { type IndexEntries, type IndexEntry, readIndex, trackedPaths, trackedUnder } from '../../git/index-file.js';
import { foldersOf, type ObjectId, type RepoPath } from '../../git/names.js';
import { fetchMissingBlobs } from '../../git/partial.js';
import type { Repository } from '../../git/repository.js';
import { outsideSparseCheckout } from '../../git/sparse.js';
import { readStatus, type Status } from '../../git/status.js';
import { isRegularFile, MODE, sameEntry, type TreeEntry } from '../../git/trees.js';
import { type FileEntry, type StashEntry, sameValue } from '../../plan/state.js';
import { Disk } from '../disk.js';
import { isRootRef, readGitFiles } from '../git-files.js';
import { readStashes } from '../read-state.js';
import { Overlay } from './overlay.js';
import { refuseIfSurelyTooLarge, saveFiles } from './saving.js';

export type Entries = Map<RepoPath, TreeEntry | null>;
export type Files = Map<RepoPath, FileEntry | null>;

/** The index, files and stashes of a checkout, as a draft would leave them. Nothing here writes to any of them. */
export class WorkingCopy {
  readonly disk: Disk;
  readonly gitDisk: Disk;
  readonly index: Overlay<RepoPath, IndexEntry[]>;
  readonly files: Overlay<RepoPath, FileEntry | null>;
  readonly gitFiles: Overlay<RepoPath, FileEntry | null>;
  readonly rerere: Overlay<RepoPath, FileEntry | null>;
  readonly stash: Overlay<'stash', StashEntry[]>;
  /** Paths whose uncommitted changes the draft merges or stashes, so that replacing them loses nothing. */
  readonly carried = new Set<RepoPath>();
  private status: Promise<Status> | undefined;
  private readonly cleanBlobs = new Map<string, ObjectId>();

  constructor(
    private readonly repository: Repository,
    private readonly config: Config,
  ) {
    this.disk = new Disk(repository.location.root, repository.objects);
    this.gitDisk = new Disk(repository.location.gitDir, repository.objects);
    this.index = new Overlay((paths) => readIndex(repository, paths));
    this.files = new Overlay(async (paths) => {
      await refuseIfSurelyTooLarge(repository, this.disk, paths);
      return this.disk.readAll(paths);
    });
    this.gitFiles = new Overlay((paths) => readGitFiles(repository, paths));
    const commonDisk = new Disk(repository.location.commonDir, repository.objects);
    this.rerere = new Overlay((paths) => commonDisk.readAll(paths));
    this.stash = new Overlay(async () => new Map([['stash', await readStashes(repository)]]));
  }

  async stashes(): Promise<StashEntry[]> {
    return (await this.stash.read(['stash'])).get('stash') ?? [];
  }

  /** The real checkout's status, without untracked files. Cached, so calling early lets git work in the background. */
  trackedStatus(): Promise<Status> {
    this.status ??= readStatus(this.repository, { untracked: false });
    this.status.catch(() => {});
    return this.status;
  }

  async tracked(): Promise<RepoPath[]> {
    const paths = new Set(await trackedPaths(this.repository));
    for (const [path, entries] of this.index.written) entries.length > 0 ? paths.add(path) : paths.delete(path);
    return [...paths];
  }

  /** What a commit would record for each path. */
  async staged(paths: Iterable<RepoPath>): Promise<Entries> {
    return new Map([...(await this.index.read(paths))].map(([path, entries]) => [path, stagedEntry(entries)]));
  }

  /** What `git add` would record for each path. With `store`, the blobs are written, so they can be read or committed. */
  async working(paths: Iterable<RepoPath>, { store = false } = {}): Promise<Entries> {
    return this.asEntries(await this.files.read(paths), { store });
  }

  /** Raw files as git would record them: through its filters, and with modes it does not trust taken from the index. */
  async asEntries(files: Files, { store = false } = {}): Promise<Entries> {
    const index = await this.index.read(files.keys());
    if (store) await this.save(files);
    const differing = [...files].filter(
      ([path, file]) => file && file.kind !== 'link' && file.blob !== index.get(path)?.[0]?.id,
    );
    const cleaned = await this.clean(new Map(differing), store);
    const entries: Entries = new Map();
    for (const [path, file] of files) {
      const [known] = index.get(path) ?? [];
      // Neither a submodule's folder nor a file outside a sparse checkout is a deletion.
      if (!file)
        entries.set(path, known && (known.mode === MODE.submodule || known.skipWorktree) ? stagedEntry([known]) : null);
      else entries.set(path, { mode: this.modeOf(file, known), id: cleaned.get(path) ?? file.blob });
    }
    return entries;
  }

  /** Stores the raw bytes of files that exist only on disk as blobs. */
  save(files: Files): Promise<void> {
    return saveFiles(this.repository, this.config, this.disk, files);
  }

  async saveGitFiles(files: Files): Promise<void> {
    const refs = [...files].flatMap(([name, file]) => (file && isRootRef(this.repository, name) ? name : []));
    await readGitFiles(this.repository, refs, { store: true });
    await saveFiles(
      this.repository,
      this.config,
      this.gitDisk,
      new Map([...files].filter(([name]) => !refs.includes(name))),
    );
  }

  /** Sets index entries, keeping their flags. A new one that a sparse checkout keeps off the disk is flagged so. */
  async stage(entries: Entries): Promise<void> {
    const current = await this.index.read(entries.keys());
    const leftOut = await this.leftOut(
      [...entries].flatMap(([path, entry]) => (entry && !current.get(path)?.length ? path : [])),
    );
    const withFlags = [...entries].map(([path, entry]): [RepoPath, IndexEntry[]] => {
      const { skipWorktree = leftOut.has(path) || undefined, assumeUnchanged } = current.get(path)?.[0] ?? {};
      return [path, entry ? [{ mode: entry.mode, id: entry.id, stage: 0, skipWorktree, assumeUnchanged }] : []];
    });
    await this.setIndex(new Map(withFlags));
  }

  /** The paths that a sparse checkout or skip-worktree keeps off the disk. */
  async leftOut(paths: readonly RepoPath[]): Promise<Set<RepoPath>> {
    const [index, files] = [await this.index.read(paths), await this.files.read(paths)];
    const absent = paths.filter((path) => !files.get(path));
    const unknown = absent.filter((path) => !index.get(path)?.length);
    return new Set([
      ...absent.filter((path) => index.get(path)?.[0]?.skipWorktree),
      ...(await outsideSparseCheckout(this.repository, this.config, unknown)),
    ]);
  }

  async setIndex(entries: IndexEntries): Promise<void> {
    const current = await this.index.read(entries.keys());
    const added = new Set(
      [...entries].filter(([path, list]) => list.length > 0 && !current.get(path)?.length).map(([path]) => path),
    );
    if (added.size > 0) {
      // Git would drop a file that is to become a folder, or the reverse, without a word; the state must know of it.
      const folders = new Set([...added].flatMap(foldersOf));
      const nearby = [...(await trackedUnder(this.repository, [...added])), ...this.index.written.keys()];
      const inside = nearby.filter((path) => foldersOf(path).some((folder) => added.has(folder)));
      this.index.write([...folders, ...inside].map((path) => [path, []]));
    }
    this.index.write(entries);
  }

  /** Sets index and files as moving to a commit does: what a sparse checkout leaves out gets no file. */
  async follow(index: Entries, files: Entries = index): Promise<void> {
    const leftOut = await this.leftOut([...files].flatMap(([path, entry]) => (entry ? path : [])));
    await this.requireOutsideSubmodules(files);
    await this.checkOut(new Map([...files].filter(([path]) => !leftOut.has(path))));
    await this.stage(index);
  }

  /** Sets files, even outside a sparse checkout, where they hold something that the index does not. */
  async checkOut(entries: Entries): Promise<void> {
    const [index, current] = [await this.index.read(entries.keys()), await this.files.read(entries.keys())];
    const wanted = new Map(entries);
    for (const [path, [known]] of index) {
      if (current.get(path) || !known?.skipWorktree) continue;
      if (sameEntry(known, entries.get(path))) wanted.delete(path);
      else this.index.write([[path, [{ ...known, skipWorktree: undefined }]]]);
    }
    this.setFiles(await this.asFiles(wanted));
  }

  /** The raw files that a checkout of these entries would write. A submodule has none. */
  async asFiles(entries: Entries): Promise<Files> {
    const blobs = blobsOf(entries);
    await fetchMissingBlobs(this.repository, this.config, [...blobs.values()]);
    const raw = await smudge(this.repository, this.config, blobs, await this.newRules(entries));
    const files: Files = new Map();
    for (const [path, entry] of entries) {
      const blob = raw.get(path) ?? entry?.id;
      if (entry && blob) this.cleanBlobs.set(`${blob}${path}`, entry.id);
      files.set(path, entry && blob && entry.mode !== MODE.submodule ? { blob, kind: this.kindOf(entry) } : null);
    }
    return files;
  }

  /** Sets raw files. Whatever is in their way becomes part of the draft, so it is saved and named in the preview. */
  setFiles(files: Files): void {
    const written = new Set([...files].filter(([, file]) => file).map(([path]) => path));
    const drafted = [...this.files.written.keys()].filter((path) =>
      foldersOf(path).some((folder) => written.has(folder)),
    );
    const draftedAbove = [...written].flatMap(foldersOf).filter((folder) => this.files.written.has(folder));
    const obstacles = [...written].flatMap((path) => this.disk.obstacles(path));
    this.files.write([...drafted, ...draftedAbove, ...obstacles].map((path) => [path, null]));
    this.files.write(files);
  }

  /** A submodule that turns into a folder still holds its own files, which are not ours to mix with. */
  private async requireOutsideSubmodules(files: Entries): Promise<void> {
    const folders = new Set([...files].flatMap(([path, entry]) => (entry ? foldersOf(path) : [])));
    for (const [path, entry] of await this.staged([...folders].filter((folder) => files.has(folder))))
      if (entry?.mode === MODE.submodule) this.disk.requireNoRepository(path);
  }

  /** The .gitattributes files that govern these entries, if they or the draft change any. */
  private async newRules(entries: Entries): Promise<Map<RepoPath, ObjectId> | undefined> {
    const paths = attributeFilesFor(entries.keys());
    if (!paths.some((path) => entries.has(path) || this.files.written.has(path))) return undefined;
    const kept = await this.working(
      paths.filter((path) => !entries.has(path)),
      { store: true },
    );
    return blobsOf(new Map(paths.map((path) => [path, kept.get(path) ?? entries.get(path) ?? null])));
  }

  private async clean(files: Files, store: boolean): Promise<Map<RepoPath, ObjectId>> {
    const converted = await convertedPaths(this.repository, this.config, [...files.keys()]);
    const original = await this.files.original(converted);
    const onDisk = [...converted].filter((path) =>
      sameValue('files', original.get(path) ?? null, files.get(path) ?? null),
    );
    const staged = blobsOf(await this.staged(onDisk));
    const cleaned = await cleanFiles(this.repository, onDisk, { staged, store });
    for (const [path, file] of files) {
      if (!file || !converted.has(path) || cleaned.has(path)) continue;
      cleaned.set(
        path,
        this.cleanBlobs.get(`${file.blob}${path}`) ?? (await cleanBlob(this.repository, path, file.blob)),
      );
    }
    return cleaned;
  }

  private modeOf(file: FileEntry, known: IndexEntry | undefined): string {
    if (file.kind === 'link' || (known?.mode === MODE.link && !this.config.flag('core.symlinks', true)))
      return MODE.link;
    if (this.config.flag('core.filemode', true)) return MODE[file.kind];
    return known && isRegularFile(known) ? known.mode : MODE.file;
  }

  private kindOf({ mode }: TreeEntry): FileEntry['kind'] {
    if (mode === MODE.link && this.config.flag('core.symlinks', true)) return 'link';
    return mode === MODE.executable && process.platform !== 'win32' ? 'executable' : 'file';
  }
}

function blobsOf(entries: Entries): Map<RepoPath, ObjectId> {
  return new Map(
    [...entries].flatMap(([path, entry]) => (entry && isRegularFile(entry) ? [[path, entry.id] as const] : [])),
  );
}

export function stagedEntry(entries: readonly IndexEntry[]): TreeEntry | null {
  const entry = entries.find(({ stage }) => stage === 0);
  return entry && !entry.intentToAdd ? { mode: entry.mode, id: entry.id } : null;
}
