import { readCommit, readCommits } from '../git/commits.js';
import type { ObjectId } from '../git/names.js';
import type { Repository } from '../git/repository.js';
import type { Plan } from '../plan/plan.js';

/**
 * What "that commit" means once a plan is carried out: the new copy of the one that was being discussed, known by its
 * author and date, or else the newest commit made.
 */
export async function discussedAfter(
  repository: Repository,
  discussed: ObjectId | undefined,
  { newCommits }: Pick<Plan, 'newCommits'>,
): Promise<ObjectId | undefined> {
  const made = newCommits.map(({ id }) => id);
  if (made.length < 2 || !discussed || !(await repository.objects.info(discussed))) return made.at(-1);
  const { author } = await readCommit(repository, discussed);
  const copies = (await readCommits(repository, made)).filter(
    (commit) => commit.author.time === author.time && commit.author.email === author.email,
  );
  return copies.length === 1 ? copies[0]?.id : made.at(-1);
}
