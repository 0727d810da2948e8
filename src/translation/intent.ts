import * as z from 'zod';
import { TOPICS } from '../specs/topics.js';

const ANSWER_NAMES = [
  'status',
  'log',
  'diff',
  'show_commit',
  'blame',
  'list_branches',
  'reflog',
  'explain',
  'help',
  'unsupported',
] as const;

export const INTENT_NAMES = [
  'undo_commits',
  'move_commits',
  'revert',
  'undo_operation',
  'redo',
  'undo_push',
  'recover',
  'amend',
  'reword',
  'squash',
  'drop_commit',
  'reorder_commits',
  'split_commit',
  'remove_file_from_commit',
  'purge_file',
  'cherry_pick',
  'rebase',
  'merge',
  'resolve_conflict',
  'continue_operation',
  'abort_operation',
  'discard_changes',
  'clean_untracked',
  'restore_file',
  'stage',
  'unstage',
  'untrack_file',
  'commit',
  'stash',
  'unstash',
  'create_branch',
  'switch_branch',
  'rename_branch',
  'delete_branch',
  'create_tag',
  'delete_tag',
  'fetch',
  'pull',
  'push',
  'set_upstream',
  'reset_to_remote',
  'open_pr',
  'bisect',
  'config',
  ...ANSWER_NAMES,
  'forget',
] as const;

/** Whether it changes nothing, so that a wrong reading does little harm. */
export const onlyAnswers = (name: IntentName): boolean => ANSWER_NAMES.some((answer) => answer === name);

const words = z.string().min(1).max(4000);
const time = z.iso.datetime();
const whole = z.int().nonnegative();

/** How the user pointed at a commit. Only a recipe, which has the repository, turns it into an id. */
export const commitRefSchema = z.discriminatedUnion('by', [
  /** An id, a branch, a tag, or git's own syntax such as HEAD~2. */
  z.strictObject({ by: z.literal('revision'), text: words }),
  /** Counted from the tip: 0 is the last commit, 1 the second to last. */
  z.strictObject({ by: z.literal('position'), back: whole, pushed: z.boolean().optional() }),
  /** The very first commit. */
  z.strictObject({ by: z.literal('root') }),
  /** Where the branch stood at that moment. */
  z.strictObject({ by: z.literal('time'), at: time }),
  /** "It" or "that commit": what the conversation last dealt with, else the last commit. */
  z.strictObject({ by: z.literal('discussed') }),
  z.strictObject({
    by: z.literal('search'),
    /** Words of its subject. */
    words: words.optional(),
    author: words.optional(),
    file: words.optional(),
    since: time.optional(),
    until: time.optional(),
    merge: z.boolean().optional(),
    /** "The last merge": take the newest match without asking. */
    newest: z.boolean().optional(),
  }),
]);

/** Names are as the user wrote them, and may not exist: recipes check them and ask about near misses. */
const details = z.strictObject({
  /** The last N commits; for log and reflog, how many entries; for undo_operation and redo, how many operations. */
  count: whole,
  /** The user said "my" about the commits or branches. */
  mine: z.boolean(),
  /** Commits named one by one. For diff, the two sides; for reorder_commits, those to move or swap. */
  commits: z.array(commitRefSchema).min(1),
  /** `from` itself is included only when `inclusive`; without `to`, it runs to the tip. */
  range: z.strictObject({ from: commitRefSchema, to: commitRefSchema.optional(), inclusive: z.boolean() }),
  /** Every commit of this branch's own, every file, every stash; for log and list_branches, every branch. */
  all: z.boolean(),
  /** Only commits that are not pushed. */
  unpushed: z.boolean(),
  /** "The last pushed commit": counts and positions start at the newest commit that is pushed, not at the tip. */
  pushed: z.boolean(),
  /** The user spoke of commits in the plural, and gave no number. */
  several: z.boolean(),
  /** A point in history: to go back to, restore a file from, or start a branch or tag at. */
  at: commitRefSchema,

  /** The branch acted on: "on feature", "rebase feature", "push feature", "rename feature", "switch to feature". */
  branch: words,
  /** Where content comes from: "merge X", "cherry-pick from X", "pull X", "reset to origin/X". */
  source: words,
  /** Where it goes: "onto X", "into X", "move them to X", "track origin/X", a pull request's base. */
  target: words,
  /** The name of a branch or tag to be made, or a branch's new name. */
  newName: words,
  /** For move_commits: a new branch was asked for, in place of one that was named before. For unstash: onto a new branch. */
  toNewBranch: z.boolean(),
  /** The branches or tags to delete. */
  names: z.array(words).min(1),
  /** Only branches that are merged, or with false, only those that are not. */
  merged: z.boolean(),
  remote: words,
  /** Which copy of a branch or tag is meant. "Tag it and push the tag" is `both`. */
  where: z.enum(['local', 'remote', 'both']),
  /** Whether to switch to the branch that is made or that receives the commits. */
  switchTo: z.boolean(),
  /** For switch_branch: the uncommitted changes are not to come along. */
  leaveWork: z.boolean(),

  /** Paths, folders, base names, or globs such as *.js. */
  files: z.array(words).min(1),
  /** Files, or for delete_branch and delete_tag names, to leave out. */
  except: z.array(words).min(1),
  lines: z.strictObject({ from: whole, to: whole }),
  /** What becomes of the changes of commits that are taken off. */
  changes: z.enum(['staged', 'unstaged', 'discard', 'branch']),
  /** Only this part of the uncommitted work. */
  area: z.enum(['staged', 'unstaged']),
  /** Untracked files too, or with false, not them. */
  untracked: z.boolean(),
  /** Ignored files too. For untrack_file, also list the file in .gitignore. */
  ignored: z.boolean(),

  /** A commit, tag or stash message, or a pull request's title. */
  message: words,
  /** For log a filter; for amend the new author, as "Name <email>", either half, or "me". */
  author: words,
  since: time,
  until: time,
  /** Text to look for in history. */
  search: words,

  /** Which kind of operation to undo, abort or continue. */
  operation: z.enum([
    'merge',
    'rebase',
    'pull',
    'reset',
    'amend',
    'cherry_pick',
    'revert',
    'commit',
    'checkout',
    'squash',
    'stash',
  ]),
  /** The number of a journal operation or a stash. */
  number: whole,
  /** A pull request, by its number or its pasted address, that stands for its commits or its branch. */
  pullRequest: z.strictObject({ number: whole, url: words.optional() }),
  /** For reflog: the user asked what the bot did. */
  byBot: z.boolean(),
  /** What recover is to look for. */
  lost: z.enum(['branch', 'commits', 'stash', 'changes', 'tag']),
  /** How to merge or pull. */
  strategy: z.enum(['merge', 'rebase', 'ff_only', 'no_ff', 'squash']),
  /** The side to take in a conflict: a branch name, "mine", "incoming", git's "ours" or "theirs", or "resolved". */
  side: words,
  /** As git's --force. For undo_commits and reset_to_remote, `reset --hard`: uncommitted changes go too. */
  force: z.boolean(),
  /** For set_upstream: track nothing. */
  unset: z.boolean(),
  /** For push: the tags. For list_branches: list tags. */
  tags: z.boolean(),
  /** Where reorder_commits puts `commits`; `before` and `after` are relative to `at`. */
  placement: z.enum(['swap', 'reverse', 'before', 'after', 'newest', 'oldest']),
  stashAction: z.enum(['pop', 'apply', 'drop', 'list', 'show']),
  bisect: z.strictObject({
    step: z.enum(['start', 'good', 'bad', 'skip', 'stop']),
    good: commitRefSchema.optional(),
    bad: commitRefSchema.optional(),
    /** The commit that a verdict is about, where it is not the one being tried. */
    commit: commitRefSchema.optional(),
  }),
  setting: z.strictObject({
    key: z.enum(['name', 'email', 'colour', 'log_format', 'pull_mode', 'default_branch']),
    value: words.optional(),
    global: z.boolean().optional(),
  }),
  topic: z.enum(TOPICS),
});

export const intentSchema = details.partial().extend({ name: z.enum(INTENT_NAMES) });

export type IntentName = (typeof INTENT_NAMES)[number];
export type CommitRef = z.infer<typeof commitRefSchema>;
export type Intent = z.infer<typeof intentSchema>;
export type Details = Omit<Intent, 'name'>;
