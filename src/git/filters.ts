import { existsSync } from 'node:fs';
import { Refusal } from '../text/problem.js';
import { encodeBytes, newlineTerminated, nulTerminated, quotePath } from './bytes.js';
import type { Config } from './config.js';
import { type IndexEntries, readIndex, writeIndex } from './index-file.js';
import { writeBlobToFile } from './large-blobs.js';
import { foldersOf, type ObjectId, type RepoPath } from './names.js';
import { gitsWords } from './process.js';
import type { Repository } from './repository.js';
import { withScratchFolder, withScratchIndex } from './scratch.js';
import { isSystemGit, userFile } from './settings-files.js';
import { MODE } from './trees.js';

const CONVERTING_ATTRIBUTES = ['text', 'eol', 'crlf', 'filter', 'ident', 'working-tree-encoding'];

/** The paths whose bytes on disk may differ from their blobs: line endings, LFS and the like. */
export async function convertedPaths(
  repository: Repository,
  config: Config,
  paths: readonly RepoPath[],
): Promise<Set<RepoPath>> {
  if (paths.length === 0 || config.flag('core.autocrlf')) return new Set(paths);
  if (!(await mayHaveAttributes(repository, config, paths))) return new Set();
  const fields = await repository.records(['check-attr', '-z', '--stdin', ...CONVERTING_ATTRIBUTES], {
    input: nulTerminated(paths),
  });
  const isSet = (value?: string): boolean => value !== 'unspecified' && value !== 'unset';
  return new Set(fields.filter((_, i) => i % 3 === 0 && isSet(fields[i + 2])) as RepoPath[]);
}

/** False only where there is no file that git could take attributes from, on disk or in the index. */
async function mayHaveAttributes(repository: Repository, config: Config, paths: readonly RepoPath[]): Promise<boolean> {
  const { root, commonDir } = repository.location;
  const rules = attributeFilesFor(paths);
  const files = [
    '/etc/gitattributes',
    userFile('attributes'),
    `${commonDir}/info/attributes`,
    ...rules.map((file) => `${root}/${file}`),
  ];
  const isRedirected = config.get('core.attributesfile') ?? config.get('attr.tree') ?? process.env.GIT_ATTR_SOURCE;
  if (isRedirected || !isSystemGit() || files.some((file) => existsSync(encodeBytes(file)))) return true;
  return [...(await readIndex(repository, rules)).values()].some((entries) => entries.length > 0);
}

/** The .gitattributes files that would govern these paths. */
export function attributeFilesFor(paths: Iterable<RepoPath>): RepoPath[] {
  const folders = new Set([...paths].flatMap(foldersOf));
  return ['.gitattributes', ...[...folders].map((folder) => `${folder}/.gitattributes`)] as RepoPath[];
}

type Blobs = ReadonlyMap<RepoPath, ObjectId>;

const asIndex = (blobs: Iterable<readonly [RepoPath, ObjectId]>): IndexEntries =>
  new Map([...blobs].map(([file, id]) => [file, [{ mode: MODE.file, id, stage: 0 }]]));

/**
 * For each file's blob, a blob of the bytes that a checkout would put on disk.
 * `rules` are the .gitattributes files to go by, where those on disk are about to change.
 */
export async function smudge(
  repository: Repository,
  config: Config,
  blobs: Blobs,
  rules?: Blobs,
): Promise<Map<RepoPath, ObjectId>> {
  const raw = new Map(blobs);
  const converted = rules ? new Set(blobs.keys()) : await convertedPaths(repository, config, [...blobs.keys()]);
  if (converted.size === 0) return raw;
  await withScratchIndex(async (env, folder) => {
    await writeIndex(
      repository,
      asIndex([...(rules ?? []), ...[...blobs].filter(([file]) => converted.has(file))]),
      env,
    );
    // Git prefers the rules on disk to those in the index, so new ones need a work tree of their own.
    const elsewhere = rules && { GIT_DIR: repository.location.gitDir, GIT_WORK_TREE: folder };
    await repository.run(['checkout-index', '--all', `--prefix=${folder}/`], { env: { ...env, ...elsewhere } });
    const ids = await storeRawFiles(
      repository,
      [...converted].map((file) => `${folder}/${file}`),
    );
    for (const [i, file] of [...converted].entries()) raw.set(file, ids[i] as ObjectId);
  });
  return raw;
}

/** Stores files on disk as they are, past all filters. */
export async function storeRawFiles(repository: Repository, files: readonly string[]): Promise<ObjectId[]> {
  if (files.length === 0) return [];
  return (await repository.lines(['hash-object', '-w', '--no-filters', '--stdin-paths'], {
    input: newlineTerminated(files.map(quotePath)),
  })) as ObjectId[];
}

/**
 * What `git add` would record for files on disk. Unlike `hash-object`, it sees what is `staged`,
 * and so keeps the line endings of a file that was committed with CRLF.
 */
export async function cleanFiles(
  repository: Repository,
  files: readonly RepoPath[],
  { staged, store }: { staged: Blobs; store: boolean },
): Promise<Map<RepoPath, ObjectId>> {
  if (files.length === 0) return new Map();
  return withScratchIndex(async (env) => {
    await writeIndex(repository, asIndex(staged), env);
    const add = ['update-index', '--add', '--replace', ...(store ? [] : ['--info-only']), '-z', '--stdin'];
    await repository.run(['-c', 'core.safecrlf=false', ...add], { input: nulTerminated(files), env });
    const index = await readIndex(repository, files, env);
    return new Map([...index].flatMap(([file, entries]) => entries.map(({ id }) => [file, id] as const)));
  });
}

/** What `git add` would store if the file at `file` held the bytes of `raw`. */
export function cleanBlob(repository: Repository, file: RepoPath, raw: ObjectId): Promise<ObjectId> {
  return withScratchFolder(async (folder) => {
    await writeBlobToFile(repository, raw, `${folder}/content`);
    const store = ['hash-object', '-w', `--path=${file}`, `${folder}/content`];
    return (await repository.text(['-c', 'core.safecrlf=false', ...store])) as ObjectId;
  });
}

/** As `git add` does under core.safecrlf: refuses files whose line endings a checkout would not bring back. */
export async function requireReversibleEndings(
  repository: Repository,
  config: Config,
  files: readonly RepoPath[],
): Promise<void> {
  if (files.length === 0 || config.get('core.safecrlf') === 'warn' || !config.flag('core.safecrlf')) return;
  const input = newlineTerminated(files.map(quotePath));
  const { code, stderr } = await repository.run(['hash-object', '-w', '--stdin-paths'], { input, accept: 'any' });
  if (code !== 0)
    throw new Refusal(
      `Your core.safecrlf setting forbids that: ${gitsWords(stderr)}`,
      'Convert the line endings of that file, then ask again.',
    );
}
