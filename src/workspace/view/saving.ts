import type { Config } from '../../git/config.js';
import { storeRawFiles } from '../../git/filters.js';
import { readIndex } from '../../git/index-file.js';
import type { RepoPath } from '../../git/names.js';
import { storedBlobs } from '../../git/partial.js';
import type { Repository } from '../../git/repository.js';
import { LIMITS } from '../../limits.js';
import type { FileEntry } from '../../plan/state.js';
import { joined } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import type { Disk } from '../disk.js';

/** Stores the raw bytes of files that were read from disk, so that they can be put back. */
export async function saveFiles(
  repository: Repository,
  config: Config,
  disk: Disk,
  files: ReadonlyMap<RepoPath, FileEntry | null>,
): Promise<void> {
  const present = [...files].flatMap(([path, entry]) => (entry ? [{ path, ...entry }] : []));
  const stored = await storedBlobs(
    repository,
    config,
    present.map(({ blob }) => blob),
  );
  const unsaved = present.filter(({ blob }) => !stored.has(blob));
  refuseIfTooLarge(
    disk,
    unsaved.map(({ path }) => path),
  );

  const regular = unsaved.filter(({ kind }) => kind !== 'link');
  const links = unsaved.filter(({ kind }) => kind === 'link');
  const ids = [
    ...(await storeRawFiles(
      repository,
      regular.map(({ path }) => `${disk.root}/${path}`),
    )),
    ...links.map(({ path }) => repository.objects.write('blob', disk.linkTarget(path))),
  ];
  const moving = [...regular, ...links].find(({ blob }, i) => blob !== ids[i]);
  if (moving)
    throw new Refusal(
      `${moving.path} changed while I was reading it.`,
      'Wait until nothing is writing to it, then ask again.',
    );
}

/** Refuses from sizes alone, before gigabytes are hashed. A file as large as its staged copy may need no saving. */
export async function refuseIfSurelyTooLarge(
  repository: Repository,
  disk: Disk,
  paths: readonly RepoPath[],
): Promise<void> {
  const sizeOf = (path: RepoPath): number => disk.stat(path)?.size ?? 0;
  if (paths.reduce((sum, path) => sum + sizeOf(path), 0) <= LIMITS.bytesSavedForUndo) return;
  const index = await readIndex(repository, paths);
  const staged = await Promise.all(
    paths.map((path) => index.get(path)?.[0]).map((entry) => entry && repository.objects.info(entry.id)),
  );
  refuseIfTooLarge(
    disk,
    paths.filter((path, i) => staged[i]?.size !== sizeOf(path)),
  );
}

function refuseIfTooLarge(disk: Disk, paths: readonly RepoPath[]): void {
  const sizes = paths.map((path) => ({ path, size: disk.stat(path)?.size ?? 0 })).sort((a, b) => b.size - a.size);
  const total = sizes.reduce((sum, { size }) => sum + size, 0);
  if (total <= LIMITS.bytesSavedForUndo) return;
  const mebibytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20).toLocaleString('en')} MiB`;
  throw new Refusal(
    `To be able to undo this I would have to save ${mebibytes(total)}, and my limit is ${mebibytes(LIMITS.bytesSavedForUndo)}.`,
    `Move the largest files elsewhere (${joined(sizes.map(({ path }) => path))}), then ask again.`,
  );
}
