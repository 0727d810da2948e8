import { type Commit, parseSignature, readCommits } from '../../../../git/commits.js';
import { listParents } from '../../../../git/history.js';
import type { ObjectId } from '../../../../git/names.js';
import { unreachableObjects } from '../../../../git/unreachable.js';
import type { Find, Search, Source } from '../find.js';
import { whileBotWasBusy } from '../own-objects.js';

const STASH = /^(WIP on|On) .*: /;
const PART_OF_STASH = /^(index|untracked files) on .*: /;

/** What no ref reaches any more, until garbage collection takes it: dropped stashes, deleted tags and stray commits. */
export const fromUnreachable: Source = async (search) => {
  if (search.draft.hosted) return [];
  const found = await unreachableObjects(search.repository);
  const isThrowaway = throwawayTest(search);
  const parents = await listParents(search.repository, { from: found.commits, walks: false });
  const beneath = new Set([...parents.values()].flat());
  const commits: Find[] = [];
  // Only tips are read, as what they stand on comes back with them. Under a stash or a throwaway, more tips lie.
  const seen = new Set(found.commits.filter((id) => !beneath.has(id)));
  for (let tips = [...seen]; tips.length > 0; ) {
    const read = await readCommits(search.repository, tips);
    tips = [];
    for (const commit of read) {
      const find = commitFind(commit);
      const counts = !PART_OF_STASH.test(commit.subject) && !isThrowaway(commit, find.kind === 'stash');
      if (counts) commits.push(find);
      if (counts && find.kind === 'commits') continue;
      for (const id of commit.parents) if (parents.has(id) && !seen.has(id) && seen.add(id)) tips.push(id);
    }
  }
  const isOwn = whileBotWasBusy(search);
  const tags = await Promise.all(found.tags.map((id) => tagFind(search, id)));
  return [...commits, ...tags.filter(({ time }) => !isOwn(time * 1000))];
};

function throwawayTest(search: Search): (commit: Commit, isStash: boolean) => boolean {
  const isOwn = whileBotWasBusy(search);
  const logged = new Set(search.headLog.map(({ to }) => to));
  // A commit's time is a whole second, which plain git may share with the bot. Its reflog then vouches for it.
  const resets = search.headLog.filter(({ kind }) => kind === 'reset').map(({ time }) => time);
  return ({ id, committer: { time, email } }, isStash) => {
    const isVouched = isStash ? resets.some((reset) => Math.abs(reset - time) <= 1) : logged.has(id);
    return email === 'mulligan@localhost' || (!isVouched && isOwn(time * 1000, time * 1000 + 999));
  };
}

export function commitFind({ id, subject, parents, committer: { time } }: Commit): Find {
  return STASH.test(subject) && parents.length > 1
    ? { kind: 'stash', id, name: subject, time, how: 'dropped or popped since' }
    : { kind: 'commits', id, time, how: 'on no branch' };
}

export async function tagFind({ repository }: Search, id: ObjectId): Promise<Find> {
  const raw = (await repository.objects.read(id)).toString();
  const header = (key: string): string => new RegExp(`^${key} (.*)$`, 'm').exec(raw)?.[1] ?? '';
  return { kind: 'tag', id, name: header('tag'), time: parseSignature(header('tagger')).time, how: 'with its message' };
}
