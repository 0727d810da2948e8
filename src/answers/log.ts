import { newlineTerminated } from '../git/bytes.js';
import { type Commit, readCommits } from '../git/commits.js';
import { listCommits } from '../git/history.js';
import { isTag, type ObjectId, shortId } from '../git/names.js';
import { historyGraph } from '../graph/history.js';
import type { Intent } from '../language/intent.js';
import { list, text } from '../reply/blocks.js';
import { type Branch, branchToShow, headBranch, requireCommits } from '../resolvers/branches.js';
import { findRef, findRevision } from '../resolvers/commits.js';
import type { Context } from '../resolvers/context.js';
import { graphReader, labelsOf } from '../resolvers/labels.js';
import { searchCommits } from '../resolvers/search.js';
import { pickCommits } from '../resolvers/selection.js';
import { ago, counted, joined } from '../text/phrases.js';
import { commitsIn } from '../translation/selections.js';
import type { Answer, Findings } from './answer.js';
import { remoteCopyOf } from './remote-copy.js';

const USUAL_COUNT = 15;
const MOST_COUNT = 200;

export const log: Answer = (context) =>
  context.intent.where === 'remote' ? incoming(context) : history({ ...context, intent: withRangeAsBranches(context) });

/** What the remote's copy of a branch has that the branch lacks. */
async function incoming(context: Context): Promise<Findings> {
  const line = await branchToShow(context, context.intent.branch);
  const copy = remoteCopyOf(context, line, context.intent.remote);
  const { blocks } = await history({ ...context, intent: { ...context.intent, branch: copy.name, target: line.name } });
  return { blocks: [...blocks, text('That is as of your last fetch. Say "fetch" for the latest.')] };
}

async function history(context: Context): Promise<Findings> {
  const { intent, draft, repository } = context;
  const line = await lineOrTag(context);
  const tips = intent.all
    ? [line.tip, ...[...draft.refs].filter(([ref]) => !isTag(ref)).map(([, id]) => id)]
    : [line.tip];
  const known = [...new Set(tips)].filter((id) => id !== null);
  if (known.length === 0) return { blocks: [text(`${line.name} has no commits yet.`)] };
  const limit = Math.min(intent.count || USUAL_COUNT, MOST_COUNT);
  const scope = intent.all ? 'all branches' : line.name;

  const matches = await filtered(context, line, known);
  if (matches) return listing(context, matches, limit, scope);
  const graph = await historyGraph({
    readCommit: graphReader(repository),
    labels: (await labelsOf(draft)).after,
    tips: known,
    limit,
  });
  context.report.discussed.commit = line.tip ?? undefined;
  return { blocks: [text(`The history of ${scope}, newest first:`), { type: 'graph', graph }] };
}

/** `main..topic` is "what is on topic that is not on main". */
function withRangeAsBranches(context: Context): Intent {
  const { range, ...rest } = context.intent;
  if (!range || range.inclusive || range.from.by !== 'revision') return context.intent;
  const target = range.from.text;
  if (!range.to) return { ...rest, target };
  const end = range.to.by === 'revision' ? range.to.text : undefined;
  return end && (end === 'HEAD' || findRef(context, end)) ? { ...rest, target, branch: end } : context.intent;
}

async function lineOrTag(context: Context): Promise<Branch> {
  const { branch, all } = context.intent;
  const ref = branch && findRef(context, branch);
  if (all && !branch) return headBranch(context.draft);
  if (!branch || !ref || !isTag(ref)) return branchToShow(context, context.intent.branch);
  return {
    ref: null,
    name: branch,
    tip: await findRevision(context, headBranch(context.draft), ref),
    checkedOut: false,
  };
}

/** The commits that pass the request's filters, or null where it has none. */
async function filtered(context: Context, line: Branch, tips: ObjectId[]): Promise<Commit[] | null> {
  const { intent, repository } = context;
  const { since, until, files, search, range, unpushed, target } = intent;
  // "My last two commits" are simply the last two; "my commits" is a filter.
  const author = intent.author ?? (intent.mine && (!intent.count || context.draft.hosted) ? 'me' : undefined);
  let stretch: Commit[] | null = null;
  if (range || unpushed) stretch = await pickCommits(context, requireCommits(line), commitsIn({ range, unpushed }));
  else if (target)
    stretch = await readCommits(
      repository,
      await listCommits(repository, { from: tips, not: [await findRevision(context, line, target)] }),
    );
  if (!(author || since || until || files || search)) return stretch;

  const found = new Map<ObjectId, Commit>();
  for (const file of files ?? [undefined]) {
    const filter = { author, since, until, file };
    const byMessage = await searchCommits(context, tips, { ...filter, words: search });
    const matches =
      search && byMessage.length === 0
        ? await changingText(context, await searchCommits(context, tips, filter), search)
        : byMessage;
    for (const commit of matches) found.set(commit.id, commit);
  }
  const within = stretch && new Set(stretch.map(({ id }) => id));
  return [...found.values()]
    .filter(({ id }) => !within || within.has(id))
    .sort((a, b) => b.committer.time - a.committer.time);
}

/** Those that add or remove the text. It is one argument's value, so git cannot read it as anything else. */
async function changingText({ repository }: Context, commits: readonly Commit[], search: string): Promise<Commit[]> {
  const input = newlineTerminated(commits.map(({ id }) => id));
  const changing = new Set(
    await repository.lines(['diff-tree', '--stdin', '-r', '--root', '-s', `-S${search.replaceAll('\0', '')}`], {
      input,
    }),
  );
  return commits.filter(({ id }) => changing.has(id));
}

function listing(context: Context, commits: readonly Commit[], limit: number, scope: string): Findings {
  const { author, files, search, unpushed, since, until, target, range } = context.intent;
  const day = (time: string): string =>
    new Date(time).toLocaleString('en', { dateStyle: 'medium', timeStyle: 'short' });
  const filters = [
    target && `not on ${target}`,
    range && 'in that range',
    author && `by ${author}`,
    files && `touching ${joined(files)}`,
    search && `with "${search}"`,
    since && `since ${day(since)}`,
    until && `until ${day(until)}`,
    unpushed && 'not pushed',
  ];
  const described = [`on ${scope}`, ...filters].filter(Boolean).join(', ');
  if (commits.length === 0) return { blocks: [text(`I found no commits ${described}`)] };
  context.report.discussed.commit = commits[0]?.id;
  const rows = commits
    .slice(0, limit)
    .map(
      ({ id, subject, author: { name }, committer }) => `${shortId(id)} ${subject} (${name}, ${ago(committer.time)})`,
    );
  const shown =
    commits.length > limit
      ? `The newest ${limit} of ${counted(commits.length, 'commit')}`
      : counted(commits.length, 'commit');
  return { blocks: [list(`${shown} ${described}:`, rows)] };
}
