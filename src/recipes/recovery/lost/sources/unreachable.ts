import { type Commit, parseSignature, readCommits } from '../../../../git/commits.js';
import { listParents } from '../../../../git/history.js';
import type { ObjectId } from '../../../../git/names.js';
import { unreachableObjects } from '../../../../git/unreachable.js';
import type { Candidate, Search, Source } from '../candidate.js';
import { STASH_SUBJECT } from '../candidate.js';
import { botActivityTest } from '../own-objects.js';

const PART_OF_STASH = /^(index|untracked files) on .*: /;

/** What no ref reaches any more, until garbage collection takes it: dropped stashes, deleted tags and stray commits. */
export const fromUnreachable: Source = async (search) => {
  // Only in a checkout does anyone but Mulligan make objects.
  if (!search.draft.workingCopy) return [];
  const found = await unreachableObjects(search.repository);
  const isLeftover = leftoverTest(search);
  const parents = await listParents(search.repository, { from: found.commits, walks: false });
  const withChildren = new Set([...parents.values()].flat());
  const commits: Candidate[] = [];
  // Only tips are read, since ancestors come back with them. The parents of a stash or a leftover count as tips too.
  const seen = new Set(found.commits.filter((id) => !withChildren.has(id)));
  for (let tips = [...seen]; tips.length > 0; ) {
    const read = await readCommits(search.repository, tips);
    tips = [];
    for (const commit of read) {
      const candidate = commitCandidate(commit);
      const isUsers = !PART_OF_STASH.test(commit.subject) && !isLeftover(commit, candidate.kind === 'stash');
      if (isUsers) commits.push(candidate);
      if (isUsers && candidate.kind === 'commits') continue;
      for (const id of commit.parents) if (parents.has(id) && !seen.has(id) && seen.add(id)) tips.push(id);
    }
  }
  const isOwn = botActivityTest(search);
  const tags = await Promise.all(found.tags.map((id) => tagCandidate(search, id)));
  return [...commits, ...tags.filter(({ time }) => !isOwn(time * 1000))];
};

/** Tests whether Mulligan made a commit, for a preview or for its own use. */
function leftoverTest(search: Search): (commit: Commit, isStash: boolean) => boolean {
  const isOwn = botActivityTest(search);
  const logged = new Set(search.headMoves.map(({ to }) => to));
  // Plain git may commit in the same second as Mulligan. HEAD's reflog then has the commit, or a stash's reset.
  const resets = search.headMoves.filter(({ kind }) => kind === 'reset').map(({ time }) => time);
  return ({ id, committer: { time, email } }, isStash) => {
    const isInReflog = isStash ? resets.some((reset) => Math.abs(reset - time) <= 1) : logged.has(id);
    return email === 'mulligan@localhost' || (!isInReflog && isOwn(time * 1000, time * 1000 + 999));
  };
}

export function commitCandidate({ id, subject, parents, committer: { time } }: Commit): Candidate {
  return STASH_SUBJECT.test(subject) && parents.length > 1
    ? { kind: 'stash', id, name: subject, time, how: 'dropped or popped since' }
    : { kind: 'commits', id, time, how: 'on no branch' };
}

export async function tagCandidate({ repository }: Search, id: ObjectId): Promise<Candidate> {
  const raw = (await repository.objects.read(id)).toString();
  const header = (key: string): string => new RegExp(`^${key} (.*)$`, 'm').exec(raw)?.[1] ?? '';
  return { kind: 'tag', id, name: header('tag'), time: parseSignature(header('tagger')).time, how: 'with its message' };
}
