import { mergeBase } from '../../git/history.js';
import type { ObjectId } from '../../git/names.js';
import type { Intent } from '../../language/intent.js';
import { Refusal } from '../../text/problem.js';
import { byId, describeCommit } from '../commits.js';
import type { Context } from '../context.js';
import { decide } from '../questions.js';
import { NO_SELECTION } from '../selection.js';
import type { Commits } from './commits.js';
import { picksCommits, requireUpToDate } from './on-branch.js';

const MOST_OPTIONS = 7;

export interface Contents {
  number: number;
  base: string;
  commits: Commits;
  /** Where the base stands, for a pull request that is not merged. */
  against?: ObjectId;
}

/** For revert, cherry_pick, show_commit, diff and log, where a pull request stands for its commits. */
export async function onCommits(context: Context, asked: Intent, contents: Contents): Promise<Intent> {
  const intent = { ...asked, ...NO_SELECTION };
  const [newest] = contents.commits;
  if (intent.name === 'diff' || intent.name === 'log') {
    const from = byId(await startOf(context, contents));
    if (intent.name === 'diff') return { ...intent, commits: [from, byId(newest.id)] };
    const mergedIn = contents.against ? undefined : newest.parents[1];
    return { ...asked, range: { from, to: byId(mergedIn ?? newest.id), inclusive: false } };
  }
  if (intent.name === 'show_commit') return { ...intent, commits: contents.commits.map(({ id }) => byId(id)) };
  // The merges on an open pull request's branch bring in its base, and are no part of its work.
  const own = contents.commits.filter(({ parents }) => !contents.against || parents.length < 2);
  const chosen = picksCommits(asked) ? whichOf(context, contents) : 'all';
  const commits = (chosen === 'all' ? own.map(({ id }) => id) : [chosen]).map(byId);
  if (intent.name === 'cherry_pick') return { ...intent, commits, source: undefined };
  const branch = intent.branch ?? contents.base;
  await requireUpToDate(context, branch, newest.id);
  return { ...intent, commits, branch };
}

/** "The last commit of PR 42" must not silently become all of it. */
function whichOf(context: Context, { number, commits }: Contents): string {
  const each = commits.slice(0, MOST_OPTIONS).map((commit) => ({ label: describeCommit(commit), value: commit.id }));
  const isOne = commits.length === 1;
  return decide<string>(context, `part-of:${number}`, {
    text: isOne ? `#${number} is a single commit now. Do you mean all of it?` : `Which part of #${number} do you mean?`,
    options: [{ label: `All of #${number}`, value: 'all' }, ...(isOne ? [] : each)],
  });
}

async function startOf({ repository }: Context, { number, base, commits, against }: Contents): Promise<ObjectId> {
  const start = against ? await mergeBase(repository, against, commits[0].id) : commits.at(-1)?.parents[0];
  if (start) return start;
  throw new Refusal(
    `I cannot see where #${number} parts from ${base}`,
    'In a shallow clone, run `git fetch --unshallow`, then ask again.',
  );
}
