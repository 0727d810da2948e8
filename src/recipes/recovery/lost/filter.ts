import picomatch from 'picomatch';
import { changesBetween, readCommit } from '../../../git/commits.js';
import { branchRef } from '../../../git/names.js';
import type { Context } from '../../../resolvers/context.js';
import { describedFiles, isDescription } from '../../../resolvers/descriptions.js';
import { searchCommits } from '../../../resolvers/search.js';
import type { FileSelection } from '../../../specs/kinds.js';
import { STASH_SUBJECT } from './candidate.js';
import type { Lost } from './search.js';
import type { Wanted } from './wanted.js';

/** Those that fit all that the request says: when they were lost, their branch, their messages and their files. */
export async function filterLost(context: Context, wanted: Wanted, all: readonly Lost[]): Promise<Lost[]> {
  const { repository, draft } = context;
  const { commit, name, files } = wanted;
  const tips = all.map(({ id }) => id);
  const matches =
    commit?.by === 'search'
      ? new Set((await searchCommits(context, tips, commit, { isLoose: true })).map(({ id }) => id))
      : undefined;
  const branch = name && draft.refs.has(branchRef(name)) ? branchRef(name) : undefined;
  const isSelected = fileTest(files);
  const fitting: Lost[] = [];
  for (const lost of filterByTime(wanted, all)) {
    const commits = lost.hasMissing && (matches || files) ? lost.missing() : [lost.commit.id];
    if (matches && !commits.some((id) => matches.has(id))) continue;
    if (branch && lost.takenFrom && lost.takenFrom !== branch) continue;
    const oldest = files && (await readCommit(repository, commits.at(-1) ?? lost.commit.id));
    const changes = oldest ? await changesBetween(repository, oldest.parents[0], lost.commit.id) : [];
    if (!files || changes.some(({ path }) => isSelected(path))) fitting.push(lost);
  }
  // The user may name the branch where a stash was dropped, so other stashes go only if one was made on that branch.
  const isMadeOnBranch = ({ kind, name: message = '' }: Lost): boolean =>
    kind === 'stash' && STASH_SUBJECT.exec(message)?.[1] === name;
  if (!branch || !fitting.some(isMadeOnBranch)) return fitting;
  return fitting.filter((lost) => lost.kind !== 'stash' || isMadeOnBranch(lost));
}

/** People often give the time of the work and not of its loss, so later losses count if none falls in the time named. */
export function filterByTime<T extends { time: number }>({ since, until }: Wanted, all: readonly T[]): T[] {
  const notEarlier = all.filter(({ time }) => !since || time * 1000 >= Date.parse(since));
  const inside = notEarlier.filter(({ time }) => !until || time * 1000 <= Date.parse(until));
  return inside.length > 0 ? inside : notEarlier;
}

/** Unlike `pickFiles`, it accepts a name that matches nothing, because git may have a lost file without its name. */
export function fileTest({ paths, except = [] }: FileSelection = {}): (path: string) => boolean {
  const isAmong = (names: readonly string[], path: string): boolean =>
    names.some(
      (name) =>
        `/${path}/`.includes(`/${name.replace(/^\.\/|\/+$/g, '')}/`) ||
        (isDescription(name) && describedFiles(name, [path], 1).length > 0) ||
        picomatch.isMatch(path, name, { dot: true, basename: !name.includes('/'), nonegate: true }),
    );
  return (path) => (!paths || isAmong(paths, path)) && !isAmong(except, path);
}
