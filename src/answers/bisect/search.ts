import { newlineTerminated } from '../../git/bytes.js';
import type { ObjectId } from '../../git/names.js';
import type { Repository } from '../../git/repository.js';
import type { Bisection, Verdict } from '../../request/context.js';

export interface Standing {
  /** The commits that could still be the first bad one. */
  suspects: ObjectId[];
  /** The one that best halves them; undefined once there is nothing left to try. */
  next: ObjectId | undefined;
}

export async function standingOf(repository: Repository, { good, bad, skipped }: Bisection): Promise<Standing> {
  const input = newlineTerminated([bad, ...good.map((id) => `^${id}`)]);
  const rows = await repository.lines(['rev-list', '--bisect-all', '--stdin'], { input });
  const suspects = rows.map((row) => row.split(' ')[0] as ObjectId);
  return { suspects, next: suspects.find((id) => id !== bad && !skipped.includes(id)) };
}

export function withVerdict(search: Bisection, commit: ObjectId, verdict: Verdict): Bisection {
  if (verdict === 'bad') return { ...search, bad: commit };
  return verdict === 'good'
    ? { ...search, good: [...search.good, commit] }
    : { ...search, skipped: [...search.skipped, commit] };
}
