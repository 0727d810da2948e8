import { statSync } from 'node:fs';
import path from 'node:path';
import type { ObjectId } from './names.js';
import type { Repository } from './repository.js';

/** The commits and annotated tags that no ref reaches, though a reflog may. */
export async function unreachableObjects(repository: Repository): Promise<Record<'commits' | 'tags', ObjectId[]>> {
  const ofType = await fsck(repository, ['--unreachable', '--no-reflogs']);
  return { commits: ofType('commit'), tags: ofType('tag') };
}

/** Content that was staged and never committed, with when it was written, in milliseconds. Packed content has no such time, and is left out. */
export async function danglingBlobs(repository: Repository): Promise<{ id: ObjectId; writtenAt: number }[]> {
  return (await fsck(repository, ['--dangling']))('blob').flatMap((id) => {
    const file = path.join(repository.location.commonDir, 'objects', id.slice(0, 2), id.slice(2));
    const stat = statSync(file, { throwIfNoEntry: false });
    return stat && id !== repository.objects.emptyBlob ? [{ id, writtenAt: stat.mtimeMs }] : [];
  });
}

async function fsck(repository: Repository, flags: readonly string[]): Promise<(type: string) => ObjectId[]> {
  // Damage elsewhere in the repository is no reason to stop looking.
  const rows = await repository.lines(['fsck', '--connectivity-only', '--no-progress', ...flags], { accept: 'any' });
  const found = rows.flatMap((row) => /^(?:unreachable|dangling) (\w+) (\w+)$/.exec(row)?.slice(1).join(' ') ?? []);
  return (type) => found.flatMap((row) => (row.startsWith(`${type} `) ? (row.slice(type.length + 1) as ObjectId) : []));
}
