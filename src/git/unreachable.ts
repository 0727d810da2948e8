import { readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import type { ObjectId } from './names.js';
import type { RunResult } from './process.js';
import type { Repository } from './repository.js';
import { readTree } from './trees.js';

// Finds unreachable commits and dangling blobs without `git fsck`, which opens every tree in the history. fsck is only
// the fallback for a damaged repository, where the quicker commands stop.

const DAY_SECONDS = 86_400;
// A partial clone would otherwise fetch what it lacks.
const LIST_OBJECTS = ['rev-list', '--objects', '--missing=allow-any', '--no-object-names'];

/** The commits and annotated tags that no ref reaches, though a reflog may. */
export async function unreachableObjects(repository: Repository): Promise<Record<'commits' | 'tags', ObjectId[]>> {
  const everything = ['--batch-all-objects', '--unordered', '--buffer', '--batch-check=%(objecttype) %(objectname)'];
  const ask = (...args: string[]): Promise<RunResult> => repository.run(args, { accept: 'any' });
  const [all, commits, tags] = await Promise.all([
    ask('cat-file', ...everything),
    ask('rev-list', '--all'),
    ask(...LIST_OBJECTS, '--all', '--no-walk', '--filter=tree:0'),
  ]);
  if ([all, commits, tags].some(({ code }) => code !== 0)) {
    const ofType = await fsck(repository, ['--unreachable', '--no-reflogs']);
    return { commits: ofType('commit'), tags: ofType('tag') };
  }
  const held = new Set([commits, tags].flatMap(({ stdout }) => stdout.toString('latin1').split('\n')));
  const ofType = (type: string): ObjectId[] => {
    const ids: ObjectId[] = [];
    const { length } = repository.objects.nullId;
    const start = `${type} `;
    for (let at = all.stdout.indexOf(start); at >= 0; at = all.stdout.indexOf(start, at + 1)) {
      const id = all.stdout.toString('latin1', at + start.length, at + start.length + length);
      if (!held.has(id)) ids.push(id as ObjectId);
    }
    return [...new Set(ids)];
  };
  return { commits: ofType('commit'), tags: ofType('tag') };
}

/** Content that was staged and never committed, with when it was written, in milliseconds. Packed content has no such time, and is left out. */
export async function danglingBlobs(repository: Repository): Promise<{ id: ObjectId; writtenAt: number }[]> {
  const { objects } = repository;
  await objects.flush();
  const loose = looseObjects(repository);
  const dangling = await unusedBlobs(repository, loose).catch(async () =>
    (await fsck(repository, ['--dangling']))('blob'),
  );
  return dangling.flatMap((id) => {
    const writtenAt = loose.get(id);
    return writtenAt && id !== objects.emptyBlob ? [{ id, writtenAt }] : [];
  });
}

/** The loose objects, each with its file's modification time. */
function looseObjects({ location }: Repository): Map<ObjectId, number> {
  const root = path.join(location.commonDir, 'objects');
  const found = new Map<ObjectId, number>();
  for (const folder of readdirSync(root).filter((name) => /^[0-9a-f]{2}$/.test(name))) {
    for (const rest of readdirSync(path.join(root, folder)).filter((name) => /^[0-9a-f]{38,62}$/.test(name))) {
      const stat = statSync(path.join(root, folder, rest), { throwIfNoEntry: false });
      if (stat) found.set(`${folder}${rest}` as ObjectId, stat.mtimeMs);
    }
  }
  return found;
}

/** The loose blobs that no loose tree, index, ref or recent commit uses. Older commits are not searched. */
async function unusedBlobs(repository: Repository, loose: ReadonlyMap<ObjectId, number>): Promise<ObjectId[]> {
  const { objects } = repository;
  const ids = [...loose.keys()];
  const types = await Promise.all(ids.map((id) => objects.typeOf(id)));
  const blobs = new Set(ids.filter((_, i) => types[i] === 'blob'));
  const trees = ids.filter((_, i) => types[i] === 'tree');
  await Promise.all(
    trees.map(async (tree) => {
      for (const { id } of (await readTree(objects, tree)).values()) blobs.delete(id);
    }),
  );
  if (blobs.size === 0) return [];
  const oldest = [...blobs].reduce((time, id) => Math.min(time, loose.get(id) ?? time), Date.now());
  const since = Math.max(Math.floor(oldest / 1000) - DAY_SECONDS, 0);
  for (const id of await objectsOf(repository, ['--all', '--reflog', '--indexed-objects', `--max-age=${since}`]))
    blobs.delete(id);
  return [...blobs];
}

/** The commits that these arguments of `git rev-list` choose, with all of their trees and blobs. */
export async function objectsOf(repository: Repository, choice: readonly string[]): Promise<ObjectId[]> {
  return (await repository.lines([...LIST_OBJECTS, ...choice])) as ObjectId[];
}

async function fsck(repository: Repository, flags: readonly string[]): Promise<(type: string) => ObjectId[]> {
  const rows = await repository.lines(['fsck', '--connectivity-only', '--no-progress', ...flags], { accept: 'any' });
  const found = rows.flatMap((row) => /^(?:unreachable|dangling) (\w+) (\w+)$/.exec(row)?.slice(1).join(' ') ?? []);
  return (type) => found.flatMap((row) => (row.startsWith(`${type} `) ? (row.slice(type.length + 1) as ObjectId) : []));
}
