import { type Commit, readCommit } from '../git/commits.js';
import { isBranch, isTag, type ObjectId, type RefName, shortName } from '../git/names.js';
import { type Head, isOnBranch, peeledTags } from '../git/refs.js';
import type { Repository } from '../git/repository.js';
import type { ReadCommit, RefLabel } from '../graph/graph.js';
import { LIMITS } from '../limits.js';
import { shortened } from '../text/phrases.js';
import type { Draft } from '../workspace/view/draft.js';

/** The graph's labels for the repository as it is, and as the draft leaves it. */
export async function labelsOf(draft: Draft): Promise<{ before: RefLabel[]; after: RefLabel[] }> {
  const { repository, originalRefs, refs } = draft;
  const tags = [...originalRefs, ...refs].flatMap(([ref, id]) => (isTag(ref) ? id : []));
  const targets = await peeledTags(repository, [...new Set(tags)]);
  const labels = (tips: ReadonlyMap<RefName, ObjectId>, head: Head): RefLabel[] => [
    ...(isOnBranch(head) ? [] : [{ name: 'HEAD', kind: 'head' as const, commit: head, current: true }]),
    ...[...tips].map(
      ([ref, id]): RefLabel => ({
        name: shortName(ref),
        kind: isBranch(ref) ? 'branch' : isTag(ref) ? 'tag' : 'remote',
        commit: targets.get(id) ?? id,
        current: !draft.hosted && ref === head,
      }),
    ),
  ];
  return { before: labels(originalRefs, draft.originalHead), after: labels(refs, draft.head) };
}

export function graphReader(repository: Repository): ReadCommit {
  const forGraph = ({ id, parents, subject, author, committer }: Commit): Awaited<ReturnType<ReadCommit>> => ({
    id,
    parents,
    subject,
    authorName: shortened(author.name, LIMITS.charactersInReplyLine),
    time: committer.time,
  });
  return (id) => readCommit(repository, id as ObjectId).then(forGraph);
}
