import { changesBetween } from '../git/commits.js';
import { isBranch, type RepoPath, shortName } from '../git/names.js';
import type { Spared } from '../language/understanding.js';
import { refMoves } from '../plan/plan.js';
import { changesIn, type Transition } from '../plan/state.js';
import type { Context } from '../resolvers/context.js';
import { matchFiles } from '../resolvers/files.js';
import { decide, Question } from '../resolvers/questions.js';
import { joined } from '../text/phrases.js';
import { Refusal } from '../text/problem.js';

/** On disk, in the index, or in the newest commit of a branch. */
async function changedPaths({ repository, draft }: Context, transition: Transition): Promise<RepoPath[]> {
  const paths = [...changesIn(transition, 'files'), ...changesIn(transition, 'index')].map(({ key }) => key);
  for (const { name, from, to } of refMoves(transition, draft.hosted)) {
    if (!from || !to || !isBranch(name)) continue;
    const changes = await changesBetween(repository, from, to);
    paths.push(...changes.map(({ path }) => path));
  }
  return [...new Set(paths)];
}

function filesMeant(context: Context, name: string, paths: RepoPath[]): RepoPath[] {
  try {
    return matchFiles(context, name, paths);
  } catch (error) {
    // Only the changed files were looked at, and it is none of them.
    if (error instanceof Refusal || error instanceof Question) return [];
    throw error;
  }
}

/** "Leave main alone" and "don't push" fit any request, so they are checked on the plan and not by its handler. */
export async function requireSpared(
  context: Context,
  transition: Transition,
  { files = [], names = [], remote }: Spared,
): Promise<void> {
  const moves = refMoves(transition, context.draft.hosted);
  const paths = files.length > 0 ? await changedPaths(context, transition) : [];
  const touched = [
    ...(remote && moves.some((move) => move.remote) ? ['the remote'] : []),
    ...names.filter((name) =>
      moves.some((move) => [shortName(move.name), `${move.remote}/${shortName(move.name)}`].includes(name)),
    ),
    ...files.flatMap((name) => filesMeant(context, name, paths)),
  ];
  if (touched.length === 0) return;
  decide(context, 'spared', {
    text: `That would change ${joined(touched)}, which you want left alone. Say it another way, or see the plan as it is.`,
    options: [{ label: 'Show the plan anyway', value: 'show' }],
  });
}
