import { type Commit, messageText, readCommits } from '../../git/commits.js';
import { shortId } from '../../git/names.js';
import { type Block, text } from '../../reply/blocks.js';
import { branchToShow, requireCommits } from '../../resolvers/branches.js';
import { describeCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { pullRequestCommits } from '../../resolvers/pull-requests/commits.js';
import { pickCommits } from '../../resolvers/selection.js';
import type { FileSelection } from '../../specs/kinds.js';
import { byRevision } from '../../specs/kinds.js';
import type { Args } from '../../specs/specs.js';
import { ago, capped, counted, joined, shortened } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import type { Findings } from '../answer.js';
import { dateAndTime } from '../dates.js';
import { mentionPaths, mentionPerson } from '../mentions.js';
import { selectedChanges } from './file-filter.js';
import { describeChanges, LONGEST_LINE } from './patch.js';

const MOST_COMMITS = 5;
const MOST_MESSAGE_LINES = 30;

export async function showCommit(context: Context, args: Args<'show_commit'>): Promise<Findings> {
  const { files } = args;
  const { commits, place } = await chosenCommits(context, args);
  const [newest, second] = commits;
  if (!newest) throw new Refusal(`No commits ${place} fit that.`, 'Say "log" to see the history.');
  context.report.discussed.commit = newest.id;
  if (!second) {
    const { summary, patch } = await describe(context, newest, files);
    return { blocks: [...summary, ...patch] };
  }
  const shown = commits.slice(0, MOST_COMMITS);
  const blocks =
    shown.length < commits.length ? [text(`The newest ${shown.length} of ${counted(commits.length, 'commit')}:`)] : [];
  for (const commit of shown) blocks.push(...(await describe(context, commit, files)).summary);
  return {
    blocks,
    offers: shown.map(({ id }) => ({
      label: `Show the changes of ${shortId(id)}`,
      instead: [{ name: 'show_commit', args: { commits: { named: [byRevision(id)] }, files } }],
    })),
  };
}

async function chosenCommits(
  context: Context,
  { commits, branch: branchName, pullRequest }: Args<'show_commit'>,
): Promise<{ commits: Commit[]; place: string }> {
  if (!pullRequest) {
    const branch = requireCommits(await branchToShow(context, branchName));
    return { commits: await pickCommits(context, branch, commits), place: `on ${branch.name}` };
  }
  const { number, commits: all } = await pullRequestCommits(context, pullRequest, { branch: branchName });
  const asBranch = { ref: null, name: `#${number}`, tip: all[0].id, checkedOut: false };
  const picked = commits ? await pickCommits(context, asBranch, commits) : all;
  return { commits: picked.filter(({ id }) => all.some((own) => own.id === id)), place: `of #${number}` };
}

async function describe(
  context: Context,
  commit: Commit,
  files: FileSelection | undefined,
): Promise<{ summary: Block[]; patch: Block[] }> {
  const { repository, report } = context;
  const message = messageText(commit).trim().split(/\r?\n/);
  const lines = capped(message, MOST_MESSAGE_LINES).map((line) => shortened(line, LONGEST_LINE));
  const heading: Block[] = [text(await commitHeader(context, commit)), { type: 'code', title: 'Its message:', lines }];
  if (repository.shallow.has(commit.id))
    return {
      summary: [
        ...heading,
        text('This shallow clone ends here, so I cannot tell what it changed. Run `git fetch --unshallow` first.'),
      ],
      patch: [],
    };
  const changes = await selectedChanges(context, files, commit.parents[0], commit.id);
  const title = commit.parents.length > 1 ? 'What the merge brought in' : 'What it changed';
  const { summary, patch } = await describeChanges(repository, title, changes, report);
  mentionPaths(report, files?.paths ?? []);
  if (changes.length === 0)
    summary.push(text(`It changes ${files?.paths ? `nothing in ${joined(files.paths)}` : 'no files.'}`));
  return { summary: [...heading, ...summary], patch };
}

async function commitHeader(
  { repository, report }: Context,
  { id, author, committer, parents }: Commit,
): Promise<string> {
  const [first, ...merged] = parents.length > 1 ? (await readCommits(repository, parents)).map(describeCommit) : [];
  return [
    `Commit ${shortId(id)} by ${mentionPerson(report, author.name)} <${author.email}>, ${ago(author.time)} (${dateAndTime(author.time * 1000)})`,
    committer.email !== author.email && `Committed by ${mentionPerson(report, committer.name)}, ${ago(committer.time)}`,
    first && `It merges ${joined(merged)} into ${first}`,
  ]
    .filter(Boolean)
    .join('\n');
}
