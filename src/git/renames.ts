import type { ObjectId, RepoPath } from './names.js';
import type { Repository } from './repository.js';
import { editTree, type TreeChange } from './trees.js';

export interface Rename {
  from: RepoPath;
  to: RepoPath;
}

/**
 * Git's own pairing of the deleted and the added files, edited ones included. Without both kinds, git is not started.
 * With `exactOnly`, it reads no file's content.
 */
export async function renamesAmong(
  repository: Repository,
  changes: readonly TreeChange[],
  { exactOnly = false } = {},
): Promise<Rename[]> {
  const { objects } = repository;
  const deleted = new Map(changes.flatMap(({ path, from, to }) => (from && !to ? [[path, from] as const] : [])));
  const added = new Map(changes.flatMap(({ path, from, to }) => (to && !from ? [[path, to] as const] : [])));
  if (deleted.size === 0 || added.size === 0) return [];
  const trees = await Promise.all([deleted, added].map((entries) => editTree(objects, objects.emptyTree, entries)));
  return ask(repository, ['diff-tree', '-r', `--find-renames${exactOnly ? '=100%' : ''}`], trees);
}

/** Between a commit and the index as it is on disk. It writes no object, so it also works where nothing can be written. */
export function renamesInIndex(repository: Repository, commit: ObjectId): Promise<Rename[]> {
  return ask(repository, ['diff-index', '--cached', '--ita-invisible-in-index', '--find-renames'], [commit]);
}

async function ask(repository: Repository, diff: string[], sides: ObjectId[]): Promise<Rename[]> {
  const fields = await repository.records([...diff, '-z', '--name-status', '--diff-filter=R', ...sides, '--']);
  const renames: Rename[] = [];
  for (let i = 0; i < fields.length; i += 3)
    renames.push({ from: fields[i + 1] as RepoPath, to: fields[i + 2] as RepoPath });
  return renames;
}
