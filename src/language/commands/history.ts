import type { CommitSelection } from '../../specs/kinds.js';
import type { StepInput } from '../../specs/specs.js';
import { compact } from '../../text/compact.js';
import { revision, revisionRange } from '../labels/points.js';
import type { Arguments } from './arguments.js';
import { commitAt, filesIn, inFlight, list, type Subcommand } from './subcommand.js';

/** How many commits HEAD~2 or HEAD^^ goes back. */
function stepsBack(text: string): number | undefined {
  const steps = /^(?:head|@)(?:~(\d{1,6})|([~^]+))$/i.exec(text);
  return steps ? Number(steps[1] ?? steps[2]?.length) : undefined;
}

function reset(args: Arguments): StepInput {
  const paths = args.paths();
  const to = args.next() ?? 'HEAD';
  if (to.toUpperCase() === 'HEAD') {
    args.flag('--mixed');
    const files = filesIn(args, paths);
    if (!args.flag('--hard')) return { name: 'unstage', args: { files } };
    return { name: 'discard_changes', args: { files } };
  }
  if (paths.length > 0) {
    if (stepsBack(to) === 1) return { name: 'remove_file_from_commit', args: { files: filesIn(args, paths) } };
    return { name: 'restore_file', args: { at: revision(to), area: 'staged', files: filesIn(args, paths) } };
  }
  const mode = args.choice({ '--soft': 'staged', '--mixed': 'unstaged', '--hard': 'hard', '--keep': 'discard' });
  const [changes, force] = mode === 'hard' ? (['discard', true] as const) : [mode, undefined];
  const upstream = /^@\{u(?:pstream)?\}$/.test(to);
  if (changes === 'discard' && (upstream || /^(?:origin|upstream)\/[^~^]+$/.test(to))) {
    return { name: 'reset_to_remote', args: { source: upstream ? undefined : to, force } };
  }
  const count = stepsBack(to);
  return {
    name: 'undo_commits',
    args: { changes: changes ?? 'unstaged', force, ...(count ? { count } : { at: revision(to) }) },
  };
}

function picked(args: Arguments): CommitSelection | undefined {
  args.flag('--no-edit');
  const named = args.remaining();
  const [only] = named;
  if (!only) return undefined;
  return named.length === 1 && only.includes('..') ? { range: revisionRange(only) } : { named: named.map(revision) };
}

function commit(args: Arguments): StepInput {
  const message = args.values('-m', '--message').join('\n\n') || undefined;
  const area = args.flag('-a', '--all') && 'both';
  if (!args.flag('--amend')) return { name: 'commit', args: { message, area, files: filesIn(args) } };
  args.flag('--no-edit');
  const author = args.flag('--reset-author') ? 'me' : args.value('--author');
  if (message !== undefined && !area && !author) return { name: 'reword', args: { message } };
  return { name: 'amend', args: { message, author, area, files: filesIn(args) } };
}

function merge(args: Arguments): StepInput {
  args.flag('--no-edit', '--ff');
  const strategy = args.choice({ '--no-ff': 'no_ff', '--ff-only': 'ff_only', '--squash': 'squash' });
  return { name: 'merge', args: { strategy, message: args.value('-m'), source: args.next() } };
}

function rebase(args: Arguments): StepInput {
  const onto = args.value('--onto');
  const base = args.next();
  const range = onto && base ? { from: revision(base), inclusive: false } : undefined;
  return { name: 'rebase', args: { target: onto ?? base, commits: range && { range }, branch: args.next() } };
}

function revert(args: Arguments): StepInput {
  args.flag('-m1');
  const parent = args.value('-m', '--mainline') ?? '1';
  return parent === '1' ? { name: 'revert', args: { commits: picked(args) } } : { name: 'unsupported' };
}

function log(args: Arguments, now: Date): StepInput {
  args.flag('--oneline', '--graph', '--decorate');
  const commits = {
    count: args.count(),
    since: args.time(now, '--since', '--after')?.since,
    until: args.time(now, '--until', '--before')?.since,
    author: args.value('--author'),
  };
  const filters = { allBranches: args.flag('--all'), search: args.value('--grep', '-S'), files: list(args.paths()) };
  const of = args.next();
  const range = of?.includes('..') ? revisionRange(of) : undefined;
  return { name: 'log', args: { ...filters, commits: compact({ ...commits, range }), branch: range ? undefined : of } };
}

function diff(args: Arguments): StepInput {
  const area = args.choice({ '--staged': 'staged', '--cached': 'staged' });
  const files = list(args.paths());
  const named = args.remaining();
  const [base, tip] = named.length === 1 ? (named[0]?.split('...') ?? []) : [];
  if (tip !== undefined)
    return {
      name: 'diff',
      args: { files, area, branch: tip || 'HEAD', from: revision(base || 'HEAD'), mergeBase: true },
    };
  const sides = named.flatMap((side) => side.split('..').filter(Boolean)).map(revision);
  const [from, to] = sides;
  if (sides.length > 2) return { name: 'diff', args: { files, area, commits: sides } };
  return { name: 'diff', args: { files, from, to, area: area ?? (from ? undefined : 'unstaged') } };
}

/** Git's `5,9` or `5,+4`. */
function lineRange(text: string): { firstLine: number; lastLine: number } | undefined {
  const [, from, plus, to = from] = /^(\d{1,9})(?:,(\+?)(\d{1,9}))?$/.exec(text) ?? [];
  return from ? { firstLine: Number(from), lastLine: Number(to) + (plus ? Number(from) - 1 : 0) } : undefined;
}

function blame(args: Arguments): StepInput {
  const lines = args.parsed(lineRange, '-L');
  const paths = args.paths();
  const named = [...args.remaining(), ...paths];
  const at = named.length > 1 ? commitAt(named.shift()) : undefined;
  return { name: 'blame', args: { ...lines, at, files: list(named) } };
}

function bisect(args: Arguments): StepInput {
  const step = args.choice({ good: 'good', bad: 'bad', skip: 'skip', reset: 'stop', start: 'start' }) ?? 'start';
  if (step === 'stop') return { name: 'bisect', args: { step } };
  const first = commitAt(args.next());
  if (step !== 'start') return { name: 'bisect', args: { step, commit: first } };
  return { name: 'bisect', args: { step, bad: first, good: commitAt(args.next()) } };
}

/** Commands that read or change history. */
export const HISTORY: Record<string, Subcommand> = {
  reset,
  commit,
  log,
  diff,
  blame,
  bisect,
  revert: (args) => inFlight(args, 'revert') ?? revert(args),
  'cherry-pick': (args) => inFlight(args, 'cherry_pick') ?? { name: 'cherry_pick', args: { commits: picked(args) } },
  merge: (args) => inFlight(args, 'merge') ?? merge(args),
  rebase: (args) => inFlight(args, 'rebase') ?? rebase(args),
  show: (args) => ({
    name: 'show_commit',
    args: { files: list(args.paths()), commits: [revision(args.next() ?? 'HEAD')] },
  }),
  reflog: (args) => {
    args.flag('show');
    return { name: 'reflog', args: { count: args.count(), branch: args.next() } };
  },
};
