import { type Commit, readCommit, readCommits } from '../../git/commits.js';
import { listCommits } from '../../git/history.js';
import { type ObjectId, type RepoPath, shortId } from '../../git/names.js';
import { entriesAt, MODE } from '../../git/trees.js';
import { type Block, list, text } from '../../reply/blocks.js';
import { branchToShow, requireCommits } from '../../resolvers/branches.js';
import { describeCommit, findCommit } from '../../resolvers/commits.js';
import type { Context } from '../../resolvers/context.js';
import { pickFiles } from '../../resolvers/files.js';
import { decide, Question } from '../../resolvers/questions.js';
import type { FileSelection } from '../../specs/kinds.js';
import { byRevision } from '../../specs/kinds.js';
import type { Args } from '../../specs/specs.js';
import { ago, capped, counted, shortened } from '../../text/phrases.js';
import { Refusal } from '../../text/problem.js';
import { statusOf } from '../../workspace/view/draft-status.js';
import type { Findings } from '../answer.js';
import { describeAuthored, mentionPaths } from '../mentions.js';
import { filesOf } from './file-filter.js';
import { LONGEST_LINE } from './patch.js';

const MOST_LINES = 60;
const MOST_COMMITS = 10;
const MOST_FILE_OPTIONS = 10;
const MOST_OFFERS = 3;

interface BlamedLine {
  id: ObjectId;
  number: number;
  content: string;
}

export async function blame(
  context: Context,
  { files, firstLine, lastLine, branch: branchName, at }: Args<'blame'>,
): Promise<Findings> {
  const { draft, repository } = context;
  const branch = requireCommits(await branchToShow(context, branchName));
  const commit = at ? await findCommit(context, branch, at) : await readCommit(repository, branch.tip);
  const path = await chooseFile(context, commit.id, files);
  mentionPaths(context.report, [path]);
  const entry = (await entriesAt(repository.objects, commit.tree, [path])).get(path);
  if (!entry || entry.mode === MODE.submodule) return lastChange(context, commit.id, path, 'a submodule');

  // Line numbers mean the file that the user has open, so uncommitted edits must count.
  const isOpen = !at && branch.checkedOut && commit.id === draft.originalHeadCommit;
  const onDisk = isOpen && draft.workingCopy?.disk.stat(path)?.isFile();
  const all = await blameLines(context, path, onDisk ? [] : [commit.id]);
  if (all.some(({ content }) => content.includes('\0'))) return lastChange(context, commit.id, path, 'a binary file');
  if (all.length === 0) return lastChange(context, commit.id, path, 'empty');

  const [from, to] = [firstLine ?? 1, lastLine ?? Infinity];
  const lines = all.filter(({ number }) => number >= Math.min(from, to) && number <= Math.max(from, to));
  if (lines.length === 0)
    throw new Refusal(`${path} has ${counted(all.length, 'line')}.`, `Name lines from 1 to ${all.length}.`);
  return describeLines(context, `${path} ${at ? `at ${shortId(commit.id)}` : `on ${branch.name}`}`, lines);
}

async function chooseFile(context: Context, commit: ObjectId, selection: FileSelection | undefined): Promise<RepoPath> {
  const { draft, repository } = context;
  if (!selection) throw new Question('Which file do you want to know about?', [], { asks: 'files' });
  const status = draft.workingCopy && (await statusOf(draft, draft.workingCopy));
  const files = pickFiles(context, selection, {
    among: await filesOf(repository, commit),
    others: status ? [...status.untracked, ...status.staged.keys()] : [],
    otherwise: 'is not committed there, so its lines have no history yet',
  });
  const [only, second] = files;
  if (only && !second) return only;
  return decide(context, 'blame:file', {
    text: `That is ${counted(files.length, 'file')}, and I show one at a time. Which do you mean?`,
    options: files.slice(0, MOST_FILE_OPTIONS).map((file) => ({ label: file, value: file })),
  });
}

async function blameLines({ repository }: Context, path: RepoPath, revision: ObjectId[]): Promise<BlamedLine[]> {
  const args = ['blame', '--porcelain', '--no-textconv', '--no-ignore-revs-file', ...revision, '--', path];
  const lines: BlamedLine[] = [];
  let header: RegExpExecArray | null = null;
  for (const row of await repository.lines(args)) {
    if (row.startsWith('\t') && header)
      lines.push({ id: header[1] as ObjectId, number: Number(header[2]), content: row.slice(1).replace(/\r$/, '') });
    else header = /^([0-9a-f]{40,64}) \d+ (\d+)/.exec(row) ?? header;
  }
  return lines;
}

const credit = (context: Context, commit: Commit): string =>
  `${describeAuthored(context, commit)}, ${ago(commit.author.time)}`;

async function lastChange(context: Context, tip: ObjectId, path: RepoPath, kind: string): Promise<Findings> {
  const [id = tip] = await listCommits(context.repository, { from: [tip], paths: [path], limit: 1 });
  context.report.discussed.commit = id;
  const commit = await readCommit(context.repository, id);
  return {
    blocks: [
      text(`${path} is ${kind}, so it has no lines to go by. It was last changed in ${credit(context, commit)}.`),
    ],
  };
}

async function describeLines(context: Context, place: string, lines: BlamedLine[]): Promise<Findings> {
  const { repository } = context;
  const counts = new Map<ObjectId, number>();
  for (const { id } of lines) counts.set(id, (counts.get(id) ?? 0) + 1);
  const ids = [...counts.keys()].filter((id) => id !== repository.objects.nullId);
  const commits = (await readCommits(repository, ids)).sort((a, b) => b.committer.time - a.committer.time);
  const credits = new Map(commits.map((commit) => [commit.id, credit(context, commit)]));
  const creditOf = (id: ObjectId): string => credits.get(id) ?? 'Not committed yet';
  context.report.discussed.commit = commits[0]?.id ?? context.report.discussed.commit;

  const shown = lines.slice(0, MOST_LINES);
  const width = String(shown.at(-1)?.number).length;
  const excerpt = shown.flatMap(({ id, number, content }, i) => [
    ...(id === shown[i - 1]?.id ? [] : [creditOf(id)]),
    `  ${String(number).padStart(width)} | ${shortened(content, LONGEST_LINE)}`,
  ]);
  const blocks: Block[] = [{ type: 'code', title: `Who last changed each line of ${place}:`, lines: excerpt }];
  if (shown.length < lines.length) {
    const shares = [...counts]
      .sort(([, a], [, b]) => b - a)
      .map(([id, count]) => `${counted(count, 'line')}: ${creditOf(id)}`);
    blocks.unshift(list(`The ${counted(lines.length, 'line')} come from:`, capped(shares, MOST_COMMITS)));
    blocks.push(text(`Those are the first ${MOST_LINES}. Name other lines, such as "lines 80 to 100", to see them.`));
  }
  if (ids.some((id) => repository.shallow.has(id)))
    blocks.push(text('This is a shallow clone, so its oldest commit gets the credit for every older line.'));
  return {
    blocks,
    offers: commits.slice(0, MOST_OFFERS).map((commit) => ({
      label: `Show ${describeCommit(commit)}`,
      instead: [{ name: 'show_commit', args: { commits: { named: [byRevision(commit.id)] } } }],
    })),
  };
}
