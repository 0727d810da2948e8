import type { ObjectId } from './names.js';
import type { Repository } from './repository.js';

/** The commits that only `tip` has, but whose patch `upstream` has too, under another id. */
export async function alreadyApplied(
  repository: Repository,
  upstream: ObjectId,
  tip: ObjectId,
): Promise<Set<ObjectId>> {
  const marked = ['rev-list', '--cherry-mark', '--right-only', '--no-merges', `${upstream}...${tip}`];
  const rows = await repository.lines(marked);
  return new Set(rows.filter((row) => row.startsWith('=')).map((row) => row.slice(1) as ObjectId));
}
