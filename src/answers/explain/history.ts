import { aheadBehind, listCommits } from '../../git/history.js';
import { isTag, type ObjectId, shortId, shortName } from '../../git/names.js';
import { readReflog } from '../../git/reflog.js';
import type { BranchWithCommits } from '../../resolvers/branches.js';
import { describeCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import type { Topic } from '../../specs/topics.js';
import { ago, counted, joined } from '../../text/phrases.js';
import { defaultBranchOf } from '../default-branch.js';
import { describeAuthored } from '../mentions.js';
import { describeId, type Example, pseudoRef, withLastCommit } from './example.js';

const NO_OTHER_BRANCH = 'no other branch differs from this one, so there is nothing to bring over.';

interface OtherBranch {
  name: string;
  tip: ObjectId;
  /** How far the user's branch is ahead of and behind this one. */
  ahead: number;
  behind: number;
}

/** The branch most worth comparing with: the default one, the upstream, or any other that differs. */
async function otherBranch(
  { draft, repository }: Context,
  branch: BranchWithCommits,
): Promise<OtherBranch | undefined> {
  for (const ref of [defaultBranchOf(draft), branch.ref && draft.upstream(branch.ref)?.tracking, ...draft.branches]) {
    const tip = ref && draft.refs.get(ref);
    if (ref && tip && tip !== branch.tip)
      return { name: shortName(ref), tip, ...(await aheadBehind(repository, branch.tip, tip)) };
  }
  return undefined;
}

function mergeExample(whenDiverged: (own: string, other: OtherBranch) => string): Example {
  return withLastCommit(async (context, branch) => {
    const other = await otherBranch(context, branch);
    if (!other) return NO_OTHER_BRANCH;
    if (other.ahead > 0 && other.behind > 0)
      return `${branch.name} and ${other.name} each have commits that the other lacks, so ${whenDiverged(branch.name, other)}.`;
    const [older, newer] = other.ahead > 0 ? [other.name, branch.name] : [branch.name, other.name];
    return `${older} could fast-forward to ${newer}, gaining ${counted(other.ahead + other.behind, 'commit')} with no merge commit and no rewriting.`;
  });
}

const commitCount = async ({ repository }: Context, tip: ObjectId): Promise<number> =>
  Number(await repository.text(['rev-list', '--count', tip]));

export const HISTORY_EXAMPLES = {
  head: withLastCommit(async (context, branch, last) => {
    const place = context.draft.workingCopy
      ? `HEAD is ${branch.ref ? `on ${branch.name}, at` : 'detached at'}`
      : `for someone on ${branch.name}, HEAD is`;
    const parent = last.parents[0] ? `, and HEAD~1 is ${await describeId(context, last.parents[0])}` : '';
    return `${place} ${describeCommit(last)}${parent}`;
  }),
  detached_head: async (context, branch) => {
    if (!context.draft.workingCopy)
      return 'I see only pushed branches. `git status` in your checkout says if HEAD is detached.';
    if (branch.ref) return `you are on ${branch.name}, so HEAD is not detached.`;
    const loose = await listCommits(context.repository, { from: [branch.tip], not: [...context.draft.refs.values()] });
    const risk =
      loose.length > 0
        ? `Say "make a branch here" to keep the ${counted(loose.length, 'commit')} that no branch holds.`
        : 'Every commit here is also on a branch or tag, so you can switch away safely.';
    return `HEAD is detached at ${shortId(branch.tip ?? '')} right now. ${risk}`;
  },
  fast_forward: mergeExample(() => 'neither can fast-forward to the other'),
  rebase_or_merge: mergeExample(
    (own, { name, ahead }) =>
      `merging ${name} would add one commit to ${own}, and rebasing would copy up to ${counted(ahead, 'commit')} on top of it`,
  ),
  merge_commit: withLastCommit(async (context, branch) => {
    const [merge, ...parents] = (
      await context.repository.text(['rev-list', '--merges', '--parents', '--max-count=1', branch.tip])
    ).split(' ');
    if (!merge) return `${branch.name} has no merge commits: its history is one straight line.`;
    return `the newest merge on ${branch.name} is ${await describeId(context, merge as ObjectId)}, which joins ${joined(parents.map(shortId))}`;
  }),
  cherry_pick: withLastCommit(async (context, branch, last) => {
    const other = await otherBranch(context, branch);
    if (!other) return NO_OTHER_BRANCH;
    return other.behind > 0
      ? `you could copy ${await describeId(context, other.tip)} from ${other.name} to ${branch.name}`
      : `you could copy ${describeCommit(last)} from ${branch.name} to ${other.name}`;
  }),
  squash: withLastCommit(async (context, branch, last) =>
    last.parents[0]
      ? `squashing the last two commits of ${branch.name} would make one out of ${await describeId(context, last.parents[0])} and ${describeCommit(last)}`
      : `${branch.name} has only one commit, so there is nothing to squash.`,
  ),
  reset_modes: withLastCommit(async (context, branch, last) =>
    last.parents[0]
      ? `a reset to HEAD~1 would move ${branch.name} back to ${await describeId(context, last.parents[0])}, and the mode decides what becomes of the changes of ${describeCommit(last)}`
      : `${branch.name} has only one commit, so there is no earlier one to reset to.`,
  ),
  commit: withLastCommit(
    async (context, branch, last) =>
      `${branch.name} has ${counted(await commitCount(context, branch.tip), 'commit')}. The newest is ${describeAuthored(context, last)}, ${ago(last.author.time)}.`,
  ),
  commit_ids: withLastCommit(
    (_, branch, last) => `the last commit of ${branch.name} is ${last.id}, or ${shortId(last.id)} for short.`,
  ),
  subversion: withLastCommit(
    async (context, branch) =>
      `the newest commit of ${branch.name} is called ${shortId(branch.tip)}, where Subversion would say something like r${await commitCount(context, branch.tip)}`,
  ),
  bisect: withLastCommit(async (context, branch) => {
    const commits = await commitCount(context, branch.tip);
    return `searching the ${counted(commits, 'commit')} of ${branch.name} would take about ${counted(Math.ceil(Math.log2(commits)), 'test')}.`;
  }),
  branch: withLastCommit(
    ({ draft }, branch, last) =>
      `you have ${counted(draft.branches.length, 'branch', 'branches')} (${joined(draft.branches.map(shortName), 6)}), and ${branch.name} points at ${describeCommit(last)}`,
  ),
  tag: async ({ draft }) => {
    const tags = [...draft.refs.keys()].filter(isTag).map(shortName);
    return tags.length > 0 ? `you have ${counted(tags.length, 'tag')}: ${joined(tags, 6)}` : 'there are no tags yet.';
  },
  reflog: async ({ draft, repository }) => {
    if (!draft.workingCopy)
      return 'your own reflog is on your computer. Say "what did you do?" for my record of changes here.';
    const [newest] = await readReflog(repository, 'HEAD', 1);
    return newest
      ? `the newest entry is "${newest.message}", ${ago(newest.time)}. Say "show the reflog" for the rest.`
      : 'the reflog has no entries to show.';
  },
  orig_head: pseudoRef('ORIG_HEAD'),
} satisfies Partial<Record<Topic, Example>>;
