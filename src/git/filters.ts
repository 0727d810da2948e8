import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { encodeBytes, newlineTerminated, nulTerminated, quotePath } from './bytes.js';
import type { Config } from './config.js';
import { writeIndex } from './index-file.js';
import type { ObjectId, RepoPath } from './names.js';
import type { Repository } from './repository.js';
import { withScratchFolder } from './scratch.js';
import { MODE } from './trees.js';

const CONVERTING_ATTRIBUTES = ['text', 'eol', 'crlf', 'filter', 'ident', 'working-tree-encoding'];

/** The paths whose bytes on disk may differ from their blobs: line endings, LFS and the like. */
export async function convertedPaths(
  repository: Repository,
  config: Config,
  paths: readonly RepoPath[],
): Promise<Set<RepoPath>> {
  const rulesChange = paths.some((file) => path.posix.basename(file) === '.gitattributes');
  if (paths.length === 0 || config.flag('core.autocrlf') || rulesChange) return new Set(paths);
  const fields = await repository.records(['check-attr', '-z', '--stdin', ...CONVERTING_ATTRIBUTES], {
    input: nulTerminated(paths),
  });
  const isSet = (value?: string): boolean => value !== 'unspecified' && value !== 'unset';
  return new Set(fields.filter((_, i) => i % 3 === 0 && isSet(fields[i + 2])) as RepoPath[]);
}

/** For each file's blob, a blob of the bytes that a checkout would put on disk. */
export async function smudge(
  repository: Repository,
  config: Config,
  blobs: ReadonlyMap<RepoPath, ObjectId>,
): Promise<Map<RepoPath, ObjectId>> {
  const raw = new Map(blobs);
  const converted = await convertedPaths(repository, config, [...blobs.keys()]);
  if (converted.size === 0) return raw;
  await withScratchFolder(async (folder) => {
    const env = { GIT_INDEX_FILE: path.join(folder, 'index') };
    const entries = [...blobs].filter(([file]) => converted.has(file));
    await writeIndex(
      repository,
      new Map(entries.map(([file, id]) => [file, [{ mode: MODE.file, id, stage: 0 }]])),
      env,
    );
    await repository.run(['checkout-index', '--all', `--prefix=${folder}/files/`], { env });
    for (const file of converted)
      raw.set(file, repository.objects.write('blob', await readFile(encodeBytes(`${folder}/files/${file}`))));
  });
  return raw;
}

/** Has git hash files on disk: `raw` as they are, otherwise as `git add` would store them. */
export async function hashFiles(
  repository: Repository,
  files: readonly string[],
  { raw, store }: { raw: boolean; store: boolean },
): Promise<ObjectId[]> {
  if (files.length === 0) return [];
  const args = [
    '-c',
    'core.safecrlf=false',
    'hash-object',
    '--stdin-paths',
    ...(raw ? ['--no-filters'] : []),
    ...(store ? ['-w'] : []),
  ];
  return (await repository.lines(args, { input: newlineTerminated(files.map(quotePath)) })) as ObjectId[];
}

/** What `git add` would store if the file at `file` held the bytes of `raw`. */
export async function cleanBlob(repository: Repository, file: RepoPath, raw: ObjectId): Promise<ObjectId> {
  const input = await repository.objects.read(raw);
  return (await repository.text(['-c', 'core.safecrlf=false', 'hash-object', '-w', '--stdin', `--path=${file}`], {
    input,
  })) as ObjectId;
}
