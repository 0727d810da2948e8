import { changesBetween, treeOf } from '../../git/commits.js';
import type { RepoPath } from '../../git/names.js';
import { entriesAt, sameEntry } from '../../git/trees.js';
import { compose, headCommitIn, type State, type Transition } from '../../plan/state.js';
import type { Context } from '../../resolvers/context.js';

/**
 * The parts of a merge or rebase that was paused and continued, given newest first, as one transition.
 * The user edited files between the parts, so the files are taken from the commits at either end.
 */
export async function joinParts({ draft, repository }: Context, parts: readonly Transition[]): Promise<Transition> {
  const whole = parts.reduceRight(compose);
  const [first, copy] = [parts.at(-1), draft.workingCopy];
  if (parts.length === 1 || !first || !copy) return whole;

  const changes = await changesBetween(repository, headCommitIn(whole.before), headCommitIn(whole.after) ?? null);
  const paths = new Set<RepoPath>([
    ...changes.map(({ path }) => path),
    ...first.before.files.keys(),
    ...first.before.index.keys(),
  ]);
  const leftOut = await copy.leftOut([...paths]);
  // A file that no part wrote got into the commit because the user staged it meanwhile. It is theirs, and stays on disk.
  const written = new Set([...first.before.index.keys(), ...parts.flatMap(filesWritten)]);
  const checkedOut = async (state: State): Promise<State> => {
    const entries = await entriesAt(repository.objects, await treeOf(repository, headCommitIn(state)), paths);
    const index = new Map(
      [...entries].map(([path, entry]) => [
        path,
        entry ? [{ ...entry, stage: 0, skipWorktree: leftOut.has(path) }] : [],
      ]),
    );
    const onDisk = new Map([...entries].filter(([path]) => written.has(path) && !leftOut.has(path)));
    return { ...state, index, files: await copy.asFiles(onDisk), gitFiles: new Map() };
  };
  const [before, after] = [await checkedOut(whole.before), await checkedOut(whole.after)];
  // A resolution that was saved with other line endings than a checkout would write is still the one that was committed.
  const [onDisk, cleaned] = [await copy.files.read(after.files.keys()), await copy.working(after.files.keys())];
  for (const [path, file] of onDisk)
    if (file && sameEntry(cleaned.get(path), after.index.get(path)?.[0])) after.files.set(path, file);
  // The first part may have stashed uncommitted work to make way.
  for (const [path, file] of first.before.files) before.files.set(path, file);
  for (const [path, entries] of first.before.index) before.index.set(path, entries);
  return { before, after };
}

function filesWritten({ after }: Transition): RepoPath[] {
  const conflicted = [...after.index].flatMap(([path, entries]) =>
    entries.some(({ stage }) => stage > 0) ? path : [],
  );
  return [...after.files.keys(), ...conflicted];
}
