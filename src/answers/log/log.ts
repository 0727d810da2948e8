import type { Commit } from '../../git/commits.js';
import { isTag, shortId } from '../../git/names.js';
import { historyGraph } from '../../graph/history.js';
import { list, text } from '../../reply/blocks.js';
import { type Branch, branchOf, branchToShow, headBranch, requireCommits } from '../../resolvers/branches.js';
import { findRef, findRevision } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { graphReader, labelsOf } from '../../resolvers/labels.js';
import { pullRequestCommits } from '../../resolvers/pull-requests/commits.js';
import { byRevision } from '../../specs/kinds.js';
import type { Args } from '../../specs/specs.js';
import { ago, counted, joined } from '../../text/phrases.js';
import type { Findings } from '../answer.js';
import { requireAtMostOne } from '../contradictions.js';
import { dateAndTime } from '../dates.js';
import { mentionPaths, mentionPerson } from '../mentions.js';
import { remoteCopyOf } from '../remote-copy.js';
import { filteredCommits } from './filters.js';

const USUAL_COUNT = 15;
const MOST_COUNT = 200;

type LogArgs = Args<'log'>;

export async function log(context: Context, { pullRequest, incoming, remote, ...args }: LogArgs): Promise<Findings> {
  const { commits, target } = args;
  requireAtMostOne({ 'a pull request': pullRequest, 'other commits': commits?.named ?? commits?.range });
  requireAtMostOne({ 'incoming commits': incoming || remote, 'a comparison with another branch': target });
  requireAtMostOne({ 'incoming commits': incoming || remote, 'a pull request': pullRequest });
  if (pullRequest) {
    const found = await pullRequestCommits(context, pullRequest, { branch: args.branch });
    const range = { from: byRevision(await found.start()), to: byRevision(found.tip) };
    return history(context, { ...args, commits: { ...commits, range } });
  }
  if (!incoming && !remote) return history(context, withRangeAsBranches(context, args));

  const branch = await branchToShow(context, args.branch);
  const copy = remoteCopyOf(context, branch, remote);
  const { blocks } = await history(context, { ...args, branch: copy.name, target: branch.name });
  return { blocks: [...blocks, text('That is as of your last fetch. Say "fetch" for the latest.')] };
}

/** A selection's range follows first parents only, but in a log `main..topic` includes what merges brought in. */
function withRangeAsBranches(context: Context, args: LogArgs): LogArgs {
  const { range, ...commits } = args.commits ?? {};
  if (!range || range.inclusive || range.from.by !== 'revision' || args.target) return args;
  const target = range.from.text;
  if (!range.to) return { ...args, commits, target };
  const end = range.to.by === 'revision' ? range.to.text : undefined;
  return end && (end === 'HEAD' || findRef(context, end)) ? { ...args, commits, target, branch: end } : args;
}

async function history(context: Context, args: LogArgs): Promise<Findings> {
  const { draft, repository } = context;
  const branch = args.allBranches && !args.branch ? headBranch(draft) : await branchOrTag(context, args.branch);
  const others = args.allBranches ? [...draft.refs.keys()].filter((ref) => !isTag(ref)) : [];
  const branches = [branch, ...others.map((ref) => branchOf(draft, ref))].filter(({ tip }) => tip).map(requireCommits);
  if (branches.length === 0) return { blocks: [text(`${branch.name} has no commits yet.`)] };
  const limit = Math.min(args.commits?.count || USUAL_COUNT, MOST_COUNT);
  const scope = args.allBranches ? 'all branches' : branch.name;

  const matches = await filteredCommits(context, branch, branches, args);
  if (matches) return listing(context, matches, limit, [`on ${scope}`, ...filtersInWords(context, args)].join(', '));
  const graph = await historyGraph({
    readCommit: graphReader(repository),
    labels: (await labelsOf(draft)).after,
    tips: [...new Set(branches.map(({ tip }) => tip))],
    limit,
  });
  context.report.discussed.commit = branch.tip ?? undefined;
  return { blocks: [text(`The history of ${scope}, newest first:`), { type: 'graph', graph }] };
}

async function branchOrTag(context: Context, name: string | undefined): Promise<Branch> {
  const ref = name && findRef(context, name);
  if (!name || !ref || !isTag(ref)) return branchToShow(context, name);
  return { ref: null, name, tip: await findRevision(context, headBranch(context.draft), ref), checkedOut: false };
}

function filtersInWords({ report }: Context, { commits = {}, target, files, search }: LogArgs): string[] {
  const { named, range, all, author, words, file, since, until, unpushed, pushed, except } = commits;
  mentionPaths(report, [...(files?.paths ?? []), ...(files?.except ?? [])]);
  return [
    target && `not on ${target}`,
    named && 'among those named',
    range && 'in that range',
    all && 'of its own',
    author && `by ${author === 'me' ? author : mentionPerson(report, author)}`,
    files?.paths && `touching ${joined(files.paths)}`,
    files?.except && `not counting changes to ${joined(files.except)}`,
    file && `touching ${file}`,
    words && `with "${words}"`,
    search && `with "${search}"`,
    since && `since ${dateAndTime(since)}`,
    until && `until ${dateAndTime(until)}`,
    unpushed && 'not pushed',
    pushed && 'pushed',
    except && `leaving out ${counted(except.length, 'commit')}`,
  ].filter((words) => typeof words === 'string');
}

function listing({ report }: Context, commits: readonly Commit[], limit: number, described: string): Findings {
  if (commits.length === 0) return { blocks: [text(`I found no commits ${described}`)] };
  report.discussed.commit = commits[0]?.id;
  const rows = commits
    .slice(0, limit)
    .map(
      ({ id, subject, author: { name }, committer }) =>
        `${shortId(id)} ${subject} (${mentionPerson(report, name)}, ${ago(committer.time)})`,
    );
  const shown =
    commits.length > limit
      ? `The newest ${limit} of ${counted(commits.length, 'commit')}`
      : counted(commits.length, 'commit');
  return { blocks: [list(`${shown} ${described}:`, rows)] };
}
