import { dataLines } from '../../language/data-file.js';
import { text } from '../../reply/blocks.js';
import { type Branch, branchToShow } from '../../resolvers/branches.js';
import type { Context } from '../../resolvers/context.js';
import { type Offer, Question } from '../../resolvers/questions.js';
import type { Args } from '../../specs/specs.js';
import type { Topic } from '../../specs/topics.js';
import { statusOf } from '../../workspace/view/draft-status.js';
import { inProgress } from '../../workspace/view/in-progress.js';
import type { Findings } from '../answer.js';
import type { Example } from './example.js';
import { HISTORY_EXAMPLES } from './history.js';
import { REMOTE_EXAMPLES } from './remotes.js';
import { UNCOMMITTED_EXAMPLES } from './uncommitted.js';

const EXAMPLES: Record<Topic, Example> = { ...HISTORY_EXAMPLES, ...REMOTE_EXAMPLES, ...UNCOMMITTED_EXAMPLES };
const OFTEN_ASKED: readonly Topic[] = ['reset_or_revert', 'rebase_or_merge', 'staging_area', 'reflog', 'branch'];
const MOST_OFFERS = 5;

/** A topic's file holds the question that it answers, then a paragraph for each entry. */
export function explanationOf(topic: Topic): { question: string; paragraphs: string[] } {
  const [question = '', ...paragraphs] = dataLines('explanations', `${topic}.txt`);
  return { question, paragraphs };
}

export async function explain(context: Context, { topic, branch: branchName }: Args<'explain'>): Promise<Findings> {
  const branch = await branchToShow(context, branchName);
  if (!topic)
    throw new Question(
      'I can explain the main ideas of git, and show them in this repository. Pick one, or name another.',
      (await likelyTopics(context, branch)).map(offerOf),
    );
  const shown = await EXAMPLES[topic](context, branch);
  return { blocks: [...explanationOf(topic).paragraphs.map(text), text(`In this repository: ${shown}`)] };
}

const offerOf = (topic: Topic): Offer => ({
  label: explanationOf(topic).question,
  with: { topic },
});

/** What the user is in the middle of comes first. */
async function likelyTopics({ draft }: Context, branch: Branch): Promise<Topic[]> {
  const topics: Topic[] = [];
  const status = draft.workingCopy && (await statusOf(draft, draft.workingCopy));
  const upstream = branch.ref && draft.upstream(branch.ref);
  if (await inProgress(draft)) topics.push('conflict');
  else if (!branch.ref) topics.push('detached_head');
  if (status && status.staged.size + status.unstaged.size > 0) topics.push('staging_area');
  if (upstream && (draft.refs.get(upstream.tracking) ?? branch.tip) !== branch.tip) topics.push('remote_tracking');
  return [...new Set([...topics, ...OFTEN_ASKED])].slice(0, MOST_OFFERS);
}
