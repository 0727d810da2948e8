import { identityVariables } from '../../git/commits.js';
import type { ObjectId } from '../../git/names.js';
import type { Repository } from '../../git/repository.js';
import { stashEdits } from '../../plan/stash-edits.js';
import type { Change } from '../../plan/state.js';
import { readStashes } from '../read-state.js';

export async function addStashes(repository: Repository, { from, to }: Change<'stashes'>): Promise<void> {
  for (const { id, message, committer } of stashEdits(from, to).added) {
    await repository.run(['update-ref', '--create-reflog', '-m', message || 'stash', 'refs/stash', id], {
      env: committer && identityVariables('COMMITTER', committer),
    });
  }
}

/** With `onlyMoved`, it drops only the old entries of stashes that were added again, so no stash is lost. */
export async function dropStashes(
  repository: Repository,
  { from, to }: Change<'stashes'>,
  { onlyMoved }: { onlyMoved: boolean },
): Promise<void> {
  const staying = new Set(to.map(({ id }) => id));
  const unwanted = stashEdits(from, to).dropped.filter(
    (position) => !onlyMoved || staying.has(from[position]?.id as ObjectId),
  );
  if (unwanted.length === 0) return;
  // The list may have grown at its top since it was checked, so places are counted from its bottom.
  const now = await readStashes(repository);
  const positions = unwanted
    .filter((position) => now.at(position - from.length)?.id === from[position]?.id)
    .map((position) => position + now.length - from.length);
  if (positions.length === 0) return;
  if (now[0] && positions.length === now.length) await repository.run(['update-ref', '-d', 'refs/stash', now[0].id]);
  else
    await repository.run([
      'reflog',
      'delete',
      '--updateref',
      '--rewrite',
      ...positions.map((at) => `refs/stash@{${at}}`),
    ]);
}
