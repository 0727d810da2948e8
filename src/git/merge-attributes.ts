import { mkdirSync } from 'node:fs';
import path from 'node:path';
import { encodeBytes, nulTerminated } from './bytes.js';
import { readIndex } from './index-file.js';
import { writeBlobToFile } from './large-blobs.js';
import { isSafePath, type ObjectId, type RepoPath } from './names.js';
import type { Objects } from './objects.js';
import type { Repository } from './repository.js';
import { withScratchFolder } from './scratch.js';
import { isFolder, isRegularFile, readTree } from './trees.js';
import { gitIsAtLeast } from './version.js';

const RULES = '.gitattributes';

/** The files whose attributes forbid merging them line by line. */
export async function neverMergedByLine(repository: Repository, paths: readonly RepoPath[]): Promise<Set<RepoPath>> {
  if (paths.length === 0) return new Set();
  const fields = await repository.records(['check-attr', '-z', '--stdin', 'merge'], { input: nulTerminated(paths) });
  return new Set(
    fields.filter((_, i) => i % 3 === 0 && ['unset', 'binary'].includes(fields[i + 2] ?? '')) as RepoPath[],
  );
}

/**
 * Git merges by the attributes on disk, which are those of `ours` because it has that checked out. A bare clone has
 * none, and a checkout may have another commit's. Then `merge` gets the options that point git at the right ones.
 */
export async function withAttributesOf<T>(
  repository: Repository,
  trees: Record<'ours' | 'theirs', ObjectId>,
  merge: (options: string[]) => Promise<T>,
): Promise<T> {
  const { root, gitDir } = repository.location;
  const rules = new Map(await rulesWhereTheyDiffer(repository.objects, trees.ours, trees.theirs, ''));
  const present = root === gitDir ? undefined : await readIndex(repository, [...rules.keys()]);
  if ([...rules].every(([file, id]) => present?.get(file)?.[0]?.id === id)) return merge([]);
  // Prefer --attr-source: it stays in the checkout, so a merge driver with a relative path is still found.
  if (await gitIsAtLeast(41)) return merge([`--attr-source=${trees.ours}`]);
  return withScratchFolder(async (folder) => {
    for (const [file, id] of rules) {
      if (!id || !isSafePath(file)) continue;
      mkdirSync(encodeBytes(path.dirname(`${folder}/${file}`)), { recursive: true });
      await writeBlobToFile(repository, id, encodeBytes(`${folder}/${file}`));
    }
    return merge(['-C', folder, `--git-dir=${gitDir}`, `--work-tree=${folder}`]);
  });
}

async function rulesWhereTheyDiffer(
  objects: Objects,
  ours: ObjectId,
  theirs: ObjectId,
  prefix: string,
): Promise<[RepoPath, ObjectId | undefined][]> {
  const [own, other] = await Promise.all([readTree(objects, ours), readTree(objects, theirs)]);
  const inner = [...own].flatMap(([name, entry]) => {
    const counterpart = other.get(name);
    if (!isFolder(entry) || counterpart?.id === entry.id) return [];
    return rulesWhereTheyDiffer(
      objects,
      entry.id,
      counterpart && isFolder(counterpart) ? counterpart.id : objects.emptyTree,
      `${prefix}${name}/`,
    );
  });
  const file = own.get(RULES);
  return [
    [`${prefix}${RULES}` as RepoPath, isRegularFile(file) ? file?.id : undefined],
    ...(await Promise.all(inner)).flat(),
  ];
}
