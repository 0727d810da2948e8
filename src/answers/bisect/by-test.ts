import { type ObjectId, shortId } from '../../git/names.js';
import type { Repository } from '../../git/repository.js';
import { withScratchCheckout } from '../../git/scratch.js';
import type { Bisection, CommitTest, Verdict } from '../../resolvers/context.js';
import { Refusal } from '../../text/problem.js';
import { isMergeBase, progressOf, withVerdict } from './search.js';

/** Runs the search to its end in a temporary checkout, so the user's own is never touched. */
export function searchByTest(repository: Repository, start: Bisection, test: CommitTest): Promise<Bisection> {
  return withScratchCheckout(repository, async (folder, checkOut) => {
    const verdictOn = async (commit: ObjectId): Promise<Verdict> => {
      await checkOut(commit);
      return test(folder, commit);
    };
    // A test that cannot tell the two ends apart would blame an innocent commit.
    for (const [commit, wrong] of [[start.bad, 'good'], ...start.good.map((id) => [id, 'bad'] as const)] as const) {
      if ((await verdictOn(commit)) !== wrong) continue;
      throw new Refusal(
        `The command ${wrong === 'good' ? 'passes on the bad' : 'fails on the good'} commit, ${shortId(commit)}`,
        'It runs in a fresh checkout with no untracked files, so it may need to install or build first. Check it and the two ends, then try again.',
      );
    }
    let search = start;
    let progress = await progressOf(repository, search, { checksBases: true });
    while (progress.next) {
      search = withVerdict(search, progress.next, await verdictOn(progress.next));
      progress = await progressOf(repository, search, { checksBases: isMergeBase(progress, progress.next) });
    }
    return search;
  });
}
