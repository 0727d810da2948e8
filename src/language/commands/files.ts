import type { Intent } from '../intent.js';
import type { Arguments } from './arguments.js';
import { commitAt, filesIn, type Subcommand } from './subcommand.js';

function restore(args: Arguments): Intent {
  const at = commitAt(args.value('--source', '-s'));
  const staged = args.flag('--staged', '-S');
  const worktree = args.flag('--worktree', '-W');
  if (at) return { name: 'restore_file', at, ...filesIn(args) };
  if (staged && !worktree) return { name: 'unstage', ...filesIn(args) };
  return { name: 'discard_changes', area: staged ? undefined : 'unstaged', ...filesIn(args) };
}

function stash(args: Arguments): Intent {
  const stashAction = args.choice({ pop: 'pop', apply: 'apply', drop: 'drop', list: 'list', show: 'show' });
  if (args.flag('clear')) return { name: 'unstash', stashAction: 'drop', all: true };
  if (stashAction) {
    const digits = args.next()?.match(/\d{1,9}/)?.[0];
    return { name: 'unstash', stashAction, number: digits === undefined ? undefined : Number(digits) };
  }
  args.flag('push');
  return {
    name: 'stash',
    message: args.value('-m', '--message', 'save'),
    untracked: args.flag('-u', '--include-untracked'),
    area: args.choice({ '--staged': 'staged' }),
    ...filesIn(args),
  };
}

function config(args: Arguments): Intent {
  const global = args.choice({ '--global': true, '--local': false });
  const key = args.choice({
    'user.name': 'name',
    'user.email': 'email',
    'color.ui': 'colour',
    'format.pretty': 'log_format',
    'pull.rebase': 'pull_mode',
    'init.defaultBranch': 'default_branch',
  });
  const value = args.remaining().join(' ') || undefined;
  const mode = key === 'pull_mode' && value ? (value === 'false' ? 'merge' : 'rebase') : value;
  return { name: 'config', setting: key && { key, value: mode, global } };
}

/** Commands that deal with the working tree, the index and the settings. */
export const FILES: Record<string, Subcommand> = {
  restore,
  stash,
  config,
  add: (args) => ({
    name: 'stage',
    all: args.flag('-A', '--all'),
    force: args.flag('-f', '--force'),
    ...(args.flag('-u', '--update') && { all: true, untracked: false }),
    ...filesIn(args),
  }),
  rm: (args) => {
    args.flag('-r');
    return args.flag('--cached') ? { name: 'untrack_file', ...filesIn(args) } : { name: 'unsupported' };
  },
  clean: (args) => {
    args.flag('-f', '--force', '-d');
    return { name: 'clean_untracked', ignored: args.flag('-x'), ...filesIn(args) };
  },
  status: (args) => {
    args.flag('-s', '--short', '-b');
    return { name: 'status' };
  },
  help: () => ({ name: 'help' }),
};
