import { newlineTerminated } from '../../git/bytes.js';
import { foldersOf, type ObjectId, type RepoPath } from '../../git/names.js';
import type { Objects } from '../../git/objects.js';
import type { Repository } from '../../git/repository.js';
import { isFolder, readTree, writeTree } from '../../git/trees.js';

/** Every version of every file that some commits have ever held. */
export class FileHistory {
  private constructor(
    /** Parents come before their children. */
    private readonly parents: ReadonlyMap<ObjectId, ObjectId[]>,
    private readonly versions: readonly { commit: ObjectId; path: RepoPath; blob: string }[],
  ) {}

  /** Two runs of git, however long the history. */
  static async read(repository: Repository, tips: readonly ObjectId[]): Promise<FileHistory> {
    const walk = ['rev-list', '--topo-order', '--reverse', '--parents', '--stdin'];
    const rows = await repository.lines(walk, { input: newlineTerminated(tips) });
    const parents = new Map(
      rows.map((row) => row.split(' ') as [ObjectId, ...ObjectId[]]).map(([id, ...rest]) => [id, rest]),
    );
    // With -c, a merge lists only what it has from none of its parents.
    const diff = ['diff-tree', '--stdin', '-r', '-z', '-c', '--raw', '--no-abbrev', '--root', '--no-renames'];
    const records = await repository.records(diff, { input: newlineTerminated(parents.keys()) });
    const versions = [];
    for (let at = 0, commit = '' as ObjectId; at < records.length; at += 1) {
      const record = records[at] as string;
      if (!record.startsWith(':')) {
        commit = record as ObjectId;
        continue;
      }
      at += 1;
      const blob = record.split(' ').at(-2) as string;
      if (blob !== repository.objects.nullId) versions.push({ commit, path: records[at] as RepoPath, blob });
    }
    return new FileHistory(parents, versions);
  }

  get paths(): RepoPath[] {
    return [...new Set(this.versions.map(({ path }) => path))];
  }

  /** The commits that have any of the files in them or in their past, parents first. */
  holding(paths: ReadonlySet<RepoPath>): Set<ObjectId> {
    const writers = new Set(this.versions.filter(({ path }) => paths.has(path)).map(({ commit }) => commit));
    const holding = new Set<ObjectId>();
    for (const [id, parents] of this.parents)
      if (writers.has(id) || parents.some((parent) => holding.has(parent))) holding.add(id);
    return holding;
  }

  /** Other paths that have held the very same content, as a renamed or copied file does. */
  copiesOf(paths: ReadonlySet<RepoPath>, emptyBlob: ObjectId): RepoPath[] {
    const blobs = new Set(this.versions.filter(({ path }) => paths.has(path)).map(({ blob }) => blob));
    blobs.delete(emptyBlob);
    const copies = this.versions.filter(({ path, blob }) => blobs.has(blob) && !paths.has(path));
    return [...new Set(copies.map(({ path }) => path))];
  }
}

/** Gives a tree without these files. Each folder is worked out once, however many commits share it. */
export function treeFilter(objects: Objects, paths: ReadonlySet<string>): (tree: ObjectId) => Promise<ObjectId> {
  const folders = new Set<string>([...paths].flatMap((path) => foldersOf(path as RepoPath)));
  const done = new Map<string, Promise<ObjectId>>();

  const filter = async (id: ObjectId, prefix: string): Promise<ObjectId> => {
    const tree = new Map(await readTree(objects, id));
    let isChanged = false;
    for (const [name, entry] of tree) {
      const path = prefix + name;
      if (!(isFolder(entry) ? folders : paths).has(path)) continue;
      const inner = isFolder(entry) ? await once(entry.id, `${path}/`) : objects.emptyTree;
      if (inner === entry.id) continue;
      isChanged = true;
      if (inner === objects.emptyTree) tree.delete(name);
      else tree.set(name, { ...entry, id: inner });
    }
    return isChanged ? writeTree(objects, tree) : id;
  };
  const once = (id: ObjectId, prefix: string): Promise<ObjectId> => {
    const filtered = done.get(id + prefix) ?? filter(id, prefix);
    done.set(id + prefix, filtered);
    return filtered;
  };
  return (tree) => once(tree, '');
}
