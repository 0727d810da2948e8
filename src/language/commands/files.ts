import type { StepInput } from '../../specs/specs.js';
import type { Arguments } from './arguments.js';
import { commitAt, filesIn, type Subcommand } from './subcommand.js';

function restore(args: Arguments): StepInput {
  const at = commitAt(args.value('--source', '-s'));
  const staged = args.flag('--staged', '-S');
  const worktree = args.flag('--worktree', '-W');
  const area = staged ? (worktree ? undefined : 'staged') : 'unstaged';
  if (at) return { name: 'restore_file', args: { at, area, files: filesIn(args) } };
  if (area === 'staged') return { name: 'unstage', args: { files: filesIn(args) } };
  return { name: 'discard_changes', args: { area, files: filesIn(args) } };
}

function stash(args: Arguments): StepInput {
  const stashAction = args.choice({ pop: 'pop', apply: 'apply', drop: 'drop', list: 'list', show: 'show' });
  if (args.flag('clear')) return { name: 'unstash', args: { stashAction: 'drop', all: true } };
  if (stashAction) {
    const digits = args.next(/^(?:stash@\{\d{1,9}\}|\d{1,9})$/)?.replace(/\D/g, '');
    return { name: 'unstash', args: { stashAction, number: digits === undefined ? undefined : Number(digits) } };
  }
  args.flag('push');
  return {
    name: 'stash',
    args: {
      message: args.value('-m', '--message', 'save'),
      untracked: args.flag('-u', '--include-untracked'),
      ignored: args.flag('-a', '--all'),
      area: args.choice({ '--staged': 'staged', '-k': 'unstaged', '--keep-index': 'unstaged' }),
      files: filesIn(args),
    },
  };
}

const PULL_MODES = new Map([
  ['true', 'rebase'],
  ['false', 'merge'],
]);

function config(args: Arguments): StepInput {
  const global = args.choice({ '--global': true, '--local': false });
  const key = args.choice({
    'user.name': 'name',
    'user.email': 'email',
    'color.ui': 'colour',
    'format.pretty': 'log_format',
    'pull.rebase': 'pull_mode',
    'init.defaultBranch': 'default_branch',
  });
  if (!key) return { name: 'config' };
  args.flag('--get');
  const value = args.remaining().join(' ') || undefined;
  const mode = key === 'pull_mode' && value ? (PULL_MODES.get(value) ?? value) : value;
  return { name: 'config', args: { key, value: mode, global } };
}

/** Commands that deal with the working tree, the index and the settings. */
export const FILES: Record<string, Subcommand> = {
  restore,
  stash,
  config,
  add: (args) => {
    args.flag('-A', '--all');
    return {
      name: 'stage',
      args: {
        force: args.flag('-f', '--force'),
        untracked: args.flag('-u', '--update') && false,
        files: filesIn(args),
      },
    };
  },
  rm: (args) => {
    args.flag('-r');
    return args.flag('--cached') ? { name: 'untrack_file', args: { files: filesIn(args) } } : { name: 'unsupported' };
  },
  clean: (args) => {
    args.flag('-f', '--force', '-d');
    const kinds = args.choice({ '-x': { ignored: true }, '-X': { ignored: true, untracked: false } });
    return { name: 'clean_untracked', args: { ...kinds, files: filesIn(args) } };
  },
  status: (args) => {
    args.flag('-s', '--short', '-b');
    return { name: 'status' };
  },
  help: () => ({ name: 'help' }),
};
