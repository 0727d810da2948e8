import { mkdir, symlink, writeFile } from 'node:fs/promises';
import { encodeBytes, nulTerminated } from './bytes.js';
import { IndexListing } from './index-listing.js';
import { isSafePath, type ObjectId, type RepoPath } from './names.js';
import type { Environment } from './process.js';
import type { Repository } from './repository.js';
import { withScratchFolder } from './scratch.js';
import { MODE, type TreeEntry } from './trees.js';

export interface IndexEntry extends TreeEntry {
  /** 0, or in a conflict 1 for the base, 2 for ours and 3 for theirs. */
  stage: number;
  skipWorktree?: boolean;
  assumeUnchanged?: boolean;
  intentToAdd?: boolean;
}

/** Each path's entries: none if it is untracked, several if it is in conflict. */
export type IndexEntries = Map<RepoPath, IndexEntry[]>;

// Past this many, listing everything is quicker than matching, and safe from the limit on arguments.
const MOST_PATHSPECS = 100;

/** Arguments that narrow a listing to at least these paths. */
function narrowTo(paths: readonly RepoPath[]): string[] {
  return paths.length > MOST_PATHSPECS || !paths.every(isSafePath) ? [] : ['--', ...paths];
}

export async function trackedPaths(repository: Repository): Promise<readonly RepoPath[]> {
  return (await IndexListing.of(repository)).paths;
}

export async function trackedUnder(repository: Repository, folders: readonly RepoPath[]): Promise<RepoPath[]> {
  const listing = await IndexListing.of(repository);
  return folders.flatMap((folder) => listing.pathsUnder(folder));
}

export async function readIndex(
  repository: Repository,
  paths: readonly RepoPath[],
  env?: Environment,
): Promise<IndexEntries> {
  if (paths.length === 0) return new Map();
  const listing = await IndexListing.of(repository, env);
  const entries = new Map(paths.map((path) => [path, listing.entriesOf(path).map(parseEntry)]));
  if (!env) await markIntentToAdd(repository, entries);
  return entries;
}

function parseEntry(row: string): IndexEntry {
  const [tag = '', mode = '', id, stage] = row.split(' ');
  const entry: IndexEntry = { mode, id: id as ObjectId, stage: Number(stage) };
  if (tag.toUpperCase() === 'S') entry.skipWorktree = true;
  if (tag !== tag.toUpperCase()) entry.assumeUnchanged = true;
  return entry;
}

// `git add -N` leaves what looks like an empty file; only a diff can tell the two apart.
async function markIntentToAdd(repository: Repository, entries: IndexEntries): Promise<void> {
  const { emptyBlob, emptyTree } = repository.objects;
  const empty = [...entries].flatMap(([path, [entry]]) =>
    entry?.id === emptyBlob && entry.stage === 0 ? [{ path, entry }] : [],
  );
  if (empty.length === 0) return;
  const diff = ['diff-index', '--cached', '--ita-invisible-in-index', '--name-only', '-z', emptyTree];
  const staged = new Set(await repository.records([...diff, ...narrowTo(empty.map(({ path }) => path))]));
  for (const { path, entry } of empty) if (!staged.has(path)) entry.intentToAdd = true;
}

/** Changes these entries only, so the flags and cached file times of all others stay. */
export async function writeIndex(repository: Repository, entries: IndexEntries, env?: Environment): Promise<void> {
  if (entries.size === 0) return;
  const rows = [...entries].flatMap(([path, list]) => list.map((entry) => ({ path, ...entry })));
  const removals = [...entries.keys()].map((path) => `0 ${repository.objects.nullId}\t${path}`);
  const additions = rows
    .filter((row) => !row.intentToAdd)
    .map((row) => `${row.mode} ${row.id} ${row.stage}\t${row.path}`);
  await repository.run(['update-index', '-z', '--index-info'], {
    input: nulTerminated([...removals, ...additions]),
    env,
  });

  await intendToAdd(
    repository,
    rows.filter((row) => row.intentToAdd),
    env,
  );
  for (const [flag, option] of [
    ['skipWorktree', '--skip-worktree'],
    ['assumeUnchanged', '--assume-unchanged'],
  ] as const) {
    const paths = rows.filter((row) => row[flag]).map((row) => row.path);
    if (paths.length > 0)
      await repository.run(['update-index', option, '-z', '--stdin'], { input: nulTerminated(paths), env });
  }
}

/** `git add -N` needs the file to exist, and the real one may be gone, so it is run on empty files elsewhere. */
async function intendToAdd(
  repository: Repository,
  files: readonly { path: RepoPath; mode: string }[],
  env?: Environment,
): Promise<void> {
  if (files.length === 0) return;
  await withScratchFolder(async (folder) => {
    for (const { path, mode } of files) {
      const standIn = encodeBytes(`${folder}/${path}`);
      await mkdir(standIn.subarray(0, standIn.lastIndexOf('/')), { recursive: true });
      if (mode === MODE.link) await symlink('nowhere', standIn);
      else await writeFile(standIn, '', { mode: mode === MODE.executable ? 0o700 : 0o600 });
    }
    const add = ['add', '--intent-to-add', '--force', '--sparse', '--pathspec-from-file=-', '--pathspec-file-nul'];
    await repository.run(['-c', 'core.fsmonitor=false', ...add], {
      input: nulTerminated(files.map(({ path }) => path)),
      env: { ...env, GIT_DIR: repository.location.gitDir, GIT_WORK_TREE: folder },
    });
  });
}

/** Brings cached file times up to date, so that plain git does not see unchanged files as changed. */
export async function refreshIndex(repository: Repository, paths?: readonly RepoPath[]): Promise<void> {
  const only = paths ? narrowTo(paths) : [];
  // Preloading matches every entry against every path a second time, which costs more than it saves for so few.
  const few = ['-c', 'core.preloadIndex=false', 'add', '--refresh', ...only];
  if (only.length > 0 && (await repository.run(few, { accept: 'any' })).code === 0) return;
  await repository.run(['update-index', '-q', '--unmerged', '--ignore-submodules', '--refresh'], { accept: 'any' });
}
