import { firstParents, listCommits } from '../git/history.js';
import type { ObjectId } from '../git/names.js';
import { LIMITS } from '../limits.js';
import { list } from '../reply/blocks.js';
import type { BranchWithCommits } from './branches.js';
import { describeCommit } from './commits.js';
import type { Context } from './context.js';
import { decide } from './questions.js';

const MOST_OPTIONS = 5;

/** The tips of every remote-tracking branch. A hosted clone has none. */
export function trackingTips({ draft }: Context): ObjectId[] {
  return [...draft.refs].filter(([ref]) => draft.remotes.behind(ref)).map(([, id]) => id);
}

/** "My commits", with no number, are those that are not pushed. Where that picks none, the user is asked. */
export async function impliedCount(context: Context, branch: BranchWithCommits, pushed = false): Promise<number> {
  const { repository } = context;
  const not = trackingTips(context);
  const walk = { from: [branch.tip], not, firstParent: true, limit: LIMITS.commitsInRewrite + 1 };
  const unpushed = not.length > 0 ? (await listCommits(repository, walk)).length : 0;
  if (unpushed > 1)
    context.report.note('I take that to mean the commits that are not pushed. You can say another number.');
  if (unpushed > 0) return unpushed;

  const newest = await firstParents(repository, branch.tip, MOST_OPTIONS);
  const options = newest.map((_, i) => ({
    label: i === 0 ? 'Only the last commit' : `The last ${i + 1} commits`,
    value: String(i + 1),
  }));
  const blocks = [list(`The newest ${pushed ? 'pushed ' : ''}commits on ${branch.name}:`, newest.map(describeCommit))];
  return Number(decide(context, 'count', { text: 'How many commits do you mean?', options, blocks }));
}
