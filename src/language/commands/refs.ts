import type { StepInput } from '../../specs/specs.js';
import type { Arguments } from './arguments.js';
import { commitAt, filesIn, list, type Subcommand } from './subcommand.js';

function switchToNew(args: Arguments): StepInput | undefined {
  const newName = args.value('-b', '-c', '--create');
  return newName === undefined
    ? undefined
    : { name: 'create_branch', args: { newName, switchTo: true, at: commitAt(args.next()) } };
}

function switchBranch(args: Arguments): StepInput {
  return switchToNew(args) ?? { name: 'switch_branch', args: { branch: args.flag('-') ? '-' : args.next() } };
}

function checkout(args: Arguments): StepInput {
  const side = args.choice({ '--ours': 'ours', '--theirs': 'theirs' });
  if (side) return { name: 'resolve_conflict', args: { side, files: filesIn(args) } };
  // A new branch's name may look like a path.
  const creation = switchToNew(args);
  if (creation) return creation;
  const paths = args.paths();
  if (paths.length === 0) return switchBranch(args);
  const from = args.next();
  if (from && from !== 'HEAD')
    return { name: 'restore_file', args: { at: commitAt(from), files: filesIn(args, paths) } };
  return { name: 'discard_changes', args: { area: from ? undefined : 'unstaged', files: filesIn(args, paths) } };
}

function branch(args: Arguments): StepInput {
  const target = args.value('-u', '--set-upstream-to');
  if (target) return { name: 'set_upstream', args: { target, branch: args.next() } };
  const force = args.flag('-D');
  if (force || args.flag('-d', '--delete'))
    return { name: 'delete_branch', args: { force, branches: list(args.remaining()) } };
  if (args.flag('-m', '-M', '--move')) {
    const [first, second] = [args.next(), args.next()];
    return { name: 'rename_branch', args: { branch: second && first, newName: second ?? first } };
  }
  const listing = {
    where: args.choice({ '-a': 'both', '--all': 'both', '-r': 'remote', '--remotes': 'remote' }),
    merged: args.choice({ '--merged': true, '--no-merged': false }),
  };
  const lists = args.flag('-v', '-l', '--list') || Object.values(listing).some((value) => value !== undefined);
  const newName = lists ? undefined : args.next();
  return newName
    ? { name: 'create_branch', args: { newName, switchTo: false, at: commitAt(args.next()) } }
    : { name: 'list_branches', args: { ...listing } };
}

function tag(args: Arguments): StepInput {
  if (args.flag('-d', '--delete')) return { name: 'delete_tag', args: { tags: list(args.remaining()) } };
  args.flag('-a');
  const message = args.value('-m');
  const newName = args.flag('-l', '--list') ? undefined : args.next();
  return newName
    ? { name: 'create_tag', args: { newName, message, at: commitAt(args.next()) } }
    : { name: 'list_branches', args: { tags: true } };
}

function push(args: Arguments): StepInput {
  args.flag('-u', '--set-upstream');
  const remote = args.next();
  const deleting = (names: string[] | undefined, areTags: boolean): StepInput =>
    areTags
      ? { name: 'delete_tag', args: { where: 'remote', remote, tags: names } }
      : { name: 'delete_branch', args: { where: 'remote', remote, branches: names } };
  const namesATag = args.namesATag();
  if (args.flag('-d', '--delete')) return deleting(list(args.remaining()), namesATag);
  const refspec = args.next();
  const [from, target] = refspec?.replace(/^\+/, '').split(':') ?? [];
  if (from === '' && target)
    return deleting([target.replace(/^refs\/(?:tags|heads)\//, '')], target.startsWith('refs/tags/'));
  const force = args.flag('-f', '--force', '--force-with-lease') ?? (refspec?.startsWith('+') || undefined);
  return {
    name: 'push',
    args: { remote, branch: from === 'HEAD' ? undefined : from, target, force, tags: args.flag('--tags') },
  };
}

/** Commands that deal with branches, tags and remotes. */
export const REFS: Record<string, Subcommand> = {
  checkout,
  branch,
  tag,
  push,
  switch: switchBranch,
  pull: (args) => ({
    name: 'pull',
    args: {
      strategy: args.choice({ '--rebase': 'rebase', '-r': 'rebase', '--no-rebase': 'merge', '--ff-only': 'ff_only' }),
      remote: args.next(),
      source: args.next(),
    },
  }),
  fetch: (args) => {
    args.flag('-p', '--prune');
    return {
      name: 'fetch',
      args: {
        all: args.flag('--all'),
        tags: args.flag('--tags'),
        remote: args.next(),
        branch: args.next(),
      },
    };
  },
};
