import { newlineTerminated } from '../../git/bytes.js';
import type { ObjectId } from '../../git/names.js';
import type { Repository } from '../../git/repository.js';
import type { Bisection, Verdict } from '../../resolvers/context.js';

export interface Progress {
  /** The commits that could still be the first bad one. */
  suspects: ObjectId[];
  /** The one to try: a merge base, or else the one that best halves them. Undefined once there is nothing left to try. */
  next: ObjectId | undefined;
}

/**
 * With `checksBases`, the merge bases of the good and the bad commits are tried first: where a good commit is on another
 * branch, the fault may be older than both and fixed only there. As in git, only good commits that the user named need this.
 */
export async function progressOf(
  repository: Repository,
  search: Bisection,
  { checksBases = false } = {},
): Promise<Progress> {
  const { good, bad, skipped } = search;
  const input = newlineTerminated([bad, ...good.map((id) => `^${id}`)]);
  const rows = await repository.lines(['rev-list', '--bisect-all', '--stdin'], { input });
  const suspects = rows.map((row) => row.split(' ')[0] as ObjectId);
  const bases =
    checksBases && suspects.length > 0
      ? await repository.lines(['merge-base', '--all', bad, ...good], { accept: [1] })
      : [];
  const isUntried = (id: ObjectId): boolean => id !== bad && !good.includes(id) && !skipped.includes(id);
  return { suspects, next: [...(bases as ObjectId[]), ...suspects].find(isUntried) };
}

/** A merge base lies below the good commits, so it is no suspect. */
export const isMergeBase = ({ suspects }: Progress, commit: ObjectId | undefined): boolean =>
  commit !== undefined && !suspects.includes(commit);

export function withVerdict(search: Bisection, commit: ObjectId, verdict: Verdict): Bisection {
  if (verdict === 'bad') return { ...search, bad: commit };
  return verdict === 'good'
    ? { ...search, good: [...search.good, commit] }
    : { ...search, skipped: [...search.skipped, commit] };
}
