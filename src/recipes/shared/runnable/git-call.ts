/** One shown git command: `git SETTINGS NAME ARGS`. */
export interface GitCall {
  /** Pairs of `-c` and `key=value`. */
  settings: string[];
  name: string;
  args: string[];
}

const COMMITTING = new Set(['commit', 'merge', 'pull', 'rebase', 'cherry-pick', 'revert', 'am']);

export const makesCommits = ({ name, args }: GitCall): boolean =>
  COMMITTING.has(name) && !['--abort', '--ff-only', '--no-commit', '--squash'].some((flag) => args.includes(flag));
