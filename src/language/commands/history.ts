import { revision, revisionRange } from '../grammar/values.js';
import type { Details, Intent } from '../intent.js';
import type { Arguments } from './arguments.js';
import { commitAt, filesIn, inFlight, list, type Subcommand } from './subcommand.js';

/** How many commits HEAD~2 or HEAD^^ goes back. */
function stepsBack(text: string): number | undefined {
  const steps = /^(?:head|@)(?:~(\d{1,6})|([~^]+))$/i.exec(text);
  return steps ? Number(steps[1] ?? steps[2]?.length) : undefined;
}

function reset(args: Arguments): Intent {
  const paths = args.paths();
  const to = args.next() ?? 'HEAD';
  if (to.toUpperCase() === 'HEAD') {
    args.flag('--mixed');
    const { files } = filesIn(args, paths);
    if (!args.flag('--hard')) return { name: 'unstage', files };
    return { name: 'discard_changes', ...(files ? { files } : { all: true }) };
  }
  if (paths.length > 0) {
    if (stepsBack(to) === 1) return { name: 'remove_file_from_commit', ...filesIn(args, paths) };
    return { name: 'restore_file', at: revision(to), area: 'staged', ...filesIn(args, paths) };
  }
  const mode = args.choice({ '--soft': 'staged', '--mixed': 'unstaged', '--hard': 'hard', '--keep': 'discard' });
  const [changes, force] = mode === 'hard' ? (['discard', true] as const) : [mode, undefined];
  const upstream = /^@\{u(?:pstream)?\}$/.test(to);
  if (changes === 'discard' && (upstream || /^(?:origin|upstream)\/[^~^]+$/.test(to))) {
    return { name: 'reset_to_remote', source: upstream ? undefined : to, force };
  }
  const count = stepsBack(to);
  return { name: 'undo_commits', changes: changes ?? 'unstaged', force, ...(count ? { count } : { at: revision(to) }) };
}

function picked(args: Arguments): Details {
  args.flag('--no-edit');
  const named = args.remaining();
  const [only] = named;
  return named.length === 1 && only?.includes('..')
    ? { range: revisionRange(only) }
    : { commits: list(named.map(revision)) };
}

function commit(args: Arguments): Intent {
  const message = args.values('-m', '--message').join('\n\n') || undefined;
  const all = args.flag('-a', '--all');
  if (!args.flag('--amend')) return { name: 'commit', message, all, ...filesIn(args) };
  args.flag('--no-edit');
  const author = args.flag('--reset-author') ? 'me' : args.value('--author');
  if (message !== undefined && !all && !author)
    return { name: 'reword', message, commits: [{ by: 'position', back: 0 }] };
  // Beside an author, `all` alone would mean every commit.
  return { name: 'amend', message, author, all, ...(all && author && { untracked: false }), ...filesIn(args) };
}

function merge(args: Arguments): Intent {
  args.flag('--no-edit', '--ff');
  const strategy = args.choice({ '--no-ff': 'no_ff', '--ff-only': 'ff_only', '--squash': 'squash' });
  return { name: 'merge', strategy, message: args.value('-m'), source: args.next() };
}

function rebase(args: Arguments): Intent {
  const onto = args.value('--onto');
  const base = args.next();
  const range = onto && base ? { from: revision(base), inclusive: false } : undefined;
  return { name: 'rebase', target: onto ?? base, range, branch: args.next() };
}

function revert(args: Arguments): Intent {
  args.flag('-m1');
  const parent = args.value('-m', '--mainline') ?? '1';
  return parent === '1' ? { name: 'revert', ...picked(args) } : { name: 'unsupported' };
}

function log(args: Arguments, now: Date): Intent {
  args.flag('--oneline', '--graph', '--decorate');
  const filters = {
    count: args.count(),
    all: args.flag('--all'),
    since: args.time(now, '--since', '--after')?.since,
    until: args.time(now, '--until', '--before')?.since,
    author: args.value('--author'),
    search: args.value('--grep', '-S'),
    files: list(args.paths()),
  };
  const of = args.next();
  return { name: 'log', ...filters, ...(of?.includes('..') ? { range: revisionRange(of) } : { branch: of }) };
}

function diff(args: Arguments): Intent {
  const area = args.choice({ '--staged': 'staged', '--cached': 'staged' });
  const files = list(args.paths());
  const named = args.remaining();
  const [base, tip] = named.length === 1 ? (named[0]?.split('...') ?? []) : [];
  if (tip !== undefined) return { name: 'diff', files, area, branch: tip || 'HEAD', target: base || 'HEAD' };
  const sides = named.flatMap((side) => side.split('..').filter(Boolean));
  return {
    name: 'diff',
    files,
    commits: list(sides.map(revision)),
    area: area ?? (list(sides) ? undefined : 'unstaged'),
  };
}

/** Git's `5,9` or `5,+4`. */
function lineRange(text: string): Details['lines'] {
  const [, from, plus, to = from] = /^(\d{1,9})(?:,(\+?)(\d{1,9}))?$/.exec(text) ?? [];
  return from ? { from: Number(from), to: Number(to) + (plus ? Number(from) - 1 : 0) } : undefined;
}

function blame(args: Arguments): Intent {
  const lines = args.parsed(lineRange, '-L');
  const paths = args.paths();
  const named = [...args.remaining(), ...paths];
  const at = named.length > 1 ? commitAt(named.shift()) : undefined;
  return { name: 'blame', lines, at, files: list(named) };
}

function bisect(args: Arguments): Intent {
  const step = args.choice({ good: 'good', bad: 'bad', skip: 'skip', reset: 'stop', start: 'start' }) ?? 'start';
  if (step === 'stop') return { name: 'bisect', bisect: { step } };
  const first = commitAt(args.next());
  if (step !== 'start') return { name: 'bisect', bisect: { step, commit: first } };
  return { name: 'bisect', bisect: { step, bad: first, good: commitAt(args.next()) } };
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
  'cherry-pick': (args) => inFlight(args, 'cherry_pick') ?? { name: 'cherry_pick', ...picked(args) },
  merge: (args) => inFlight(args, 'merge') ?? merge(args),
  rebase: (args) => inFlight(args, 'rebase') ?? rebase(args),
  show: (args) => ({ name: 'show_commit', files: list(args.paths()), commits: [revision(args.next() ?? 'HEAD')] }),
  reflog: (args) => {
    args.flag('show');
    return { name: 'reflog', count: args.count(), branch: args.next() };
  },
};
