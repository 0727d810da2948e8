import { type Commit, messageText, readCommits } from '../../git/commits.js';
import { shortId } from '../../git/names.js';
import { type Block, text } from '../../reply/blocks.js';
import { branchToShow, requireCommits } from '../../resolvers/branches.js';
import { byId, describeCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { pickCommits } from '../../resolvers/selection.js';
import { ago, capped, counted, joined, shortened } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { commitsIn } from '../../translation/selections.js';
import type { Answer } from '../answer.js';
import { wantedChanges } from './diff.js';
import { describeChanges, LONGEST_LINE } from './patch.js';

const MOST_COMMITS = 5;
const MOST_MESSAGE_LINES = 30;

export const showCommit: Answer = async (context) => {
  const { intent } = context;
  const line = requireCommits(await branchToShow(context, context.intent.branch));
  const commits = await pickCommits(
    context,
    line,
    commitsIn({ ...intent, commits: intent.commits ?? (intent.at && [intent.at]) }),
  );
  const [newest, second] = commits;
  if (!newest) throw new Refusal(`No commits on ${line.name} fit that.`, 'Say "log" to see the history.');
  context.report.discussed.commit = newest.id;
  if (!second) {
    const { summary, patch } = await describe(context, newest);
    return { blocks: [...summary, ...patch] };
  }
  const shown = commits.slice(0, MOST_COMMITS);
  const blocks =
    shown.length < commits.length ? [text(`The newest ${shown.length} of ${counted(commits.length, 'commit')}:`)] : [];
  for (const commit of shown) blocks.push(...(await describe(context, commit)).summary);
  return {
    blocks,
    offers: shown.map(({ id }) => ({
      label: `Show the changes of ${shortId(id)}`,
      instead: [{ name: 'show_commit', commits: [byId(id)], files: intent.files }],
    })),
  };
};

async function describe(context: Context, commit: Commit): Promise<{ summary: Block[]; patch: Block[] }> {
  const { intent, repository } = context;
  const message = messageText(commit).trim().split(/\r?\n/);
  const lines = capped(message, MOST_MESSAGE_LINES).map((line) => shortened(line, LONGEST_LINE));
  const heading: Block[] = [text(await origins(context, commit)), { type: 'code', title: 'Its message:', lines }];
  if (repository.shallow.has(commit.id))
    return {
      summary: [
        ...heading,
        text('This shallow clone ends here, so I cannot tell what it changed. Run `git fetch --unshallow` first.'),
      ],
      patch: [],
    };
  const changes = await wantedChanges(context, commit.parents[0], commit.id);
  const title = commit.parents.length > 1 ? 'What the merge brought in' : 'What it changed';
  const { summary, patch } = await describeChanges(repository, title, changes);
  if (changes.length === 0)
    summary.push(text(`It changes ${intent.files ? `nothing in ${joined(intent.files)}` : 'no files.'}`));
  return { summary: [...heading, ...summary], patch };
}

async function origins({ repository }: Context, { id, author, committer, parents }: Commit): Promise<string> {
  const day = new Date(author.time * 1000).toLocaleString('en', { dateStyle: 'medium', timeStyle: 'short' });
  const [first, ...merged] = parents.length > 1 ? (await readCommits(repository, parents)).map(describeCommit) : [];
  return [
    `Commit ${shortId(id)} by ${author.name} <${author.email}>, ${ago(author.time)} (${day})`,
    committer.email !== author.email && `Committed by ${committer.name}, ${ago(committer.time)}`,
    first && `It merges ${joined(merged)} into ${first}`,
  ]
    .filter(Boolean)
    .join('\n');
}
