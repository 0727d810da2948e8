import { refsContaining } from '../git/contains.js';
import { isBranch, type ObjectId, type RefName, shortName } from '../git/names.js';
import { HOSTED_REMOTE } from '../plan/plan.js';
import { Refusal } from '../text/problem.js';
import { type Context, isOwnEmail } from './context.js';
import { decide } from './questions.js';

const COMMITS_SEARCHED = 2000;
const MOST_OPTIONS = 10;

/** A hosted clone has no HEAD of the user's, so "my branch" is the one that holds their newest commit. */
export async function branchOfNewestCommit(context: Context): Promise<RefName> {
  const { draft, repository } = context;
  const [first, second] = draft.branches;
  if (!first) throw new Refusal('The remote has no branches yet.', 'Push a first commit to it, then ask again.');
  if (!second) return first;

  const newest = await newestOwnCommit(context);
  const defaultBranch = draft.remotes.defaultBranch(HOSTED_REMOTE);
  const all = [...draft.refs].filter(([ref]) => isBranch(ref));
  const containing = newest ? await refsContaining(repository, all, [newest]) : draft.branches;
  const endingThere = containing.filter((ref) => draft.refs.get(ref) === newest);
  // Once a commit is on the default branch, every branch made since holds it too.
  const candidates =
    newest && defaultBranch && containing.includes(defaultBranch)
      ? [defaultBranch]
      : endingThere.length > 0
        ? endingThere
        : containing;
  const [only] = candidates;
  if (newest && only && candidates.length === 1) {
    context.report.note(`I am using ${shortName(only)}, the branch with your newest commit.`);
    return only;
  }
  const offered = new Set(candidates);
  const newestFirst = await repository.lines([
    'for-each-ref',
    '--sort=-committerdate',
    '--format=%(refname)',
    'refs/heads',
  ]);
  return decide(context, 'branch', {
    text: newest
      ? 'Your newest commit is on several branches. Which do you mean?'
      : 'I found no recent commit of yours, so which branch do you mean?',
    options: (newestFirst as RefName[])
      .filter((ref) => offered.has(ref))
      .slice(0, MOST_OPTIONS)
      .map((ref) => ({ label: shortName(ref), value: ref })),
  });
}

async function newestOwnCommit(context: Context): Promise<ObjectId | undefined> {
  const args = [
    'rev-list',
    '--branches',
    '--date-order',
    `--max-count=${COMMITS_SEARCHED}`,
    '--no-commit-header',
    '--format=%H %ae',
  ];
  const own = (await context.repository.lines(args)).find((row) =>
    isOwnEmail(context, row.slice(row.indexOf(' ') + 1)),
  );
  return own?.split(' ')[0] as ObjectId | undefined;
}
