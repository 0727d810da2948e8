import fc from 'fast-check';
import type { World } from '../support/world.js';

type Snapshot = ReturnType<World['snapshot']>;

/** Every request that changes something, but for "forget", which gives up undo on purpose. */
const WORDINGS = [
  ['undo my last commit', 'undo my last COUNT commits', 'undo my last commit and throw away the changes'],
  [
    'undo my last COUNT commits but keep them on a branch',
    'git reset --hard COMMIT',
    'git reset COMMIT',
    'go back to TAG',
  ],
  ['move my last COUNT commits to a new branch called NAME', 'move my last commit to BRANCH'],
  ['revert the last commit', 'revert COMMIT', 'revert the last COUNT commits'],
  ['undo that', 'redo', 'undo the merge', 'undo the reset', 'undo the amend', 'undo my last push'],
  ['bring back the branch I deleted', 'recover my dropped stash', 'recover my lost commits'],
  ['add CHANGED to the last commit', 'git commit --amend --no-edit', 'add CHANGED to commit COMMIT'],
  ["change the message of COMMIT to 'MESSAGE'", 'change the author of the last commit to me'],
  ['squash the last COUNT commits', 'squash all my commits'],
  ['drop commit COMMIT', 'drop the second to last commit'],
  ['swap the last two commits', 'reverse the last COUNT commits'],
  ['split the last commit', 'split commit COMMIT', 'take FILE out of the last commit', 'remove FILE from all history'],
  ['cherry-pick BRANCH', 'cherry-pick BRANCH~1', 'cherry-pick COMMIT onto BRANCH'],
  ['rebase onto BRANCH', 'rebase BRANCH onto main'],
  ['merge BRANCH', 'merge BRANCH into main', 'squash merge BRANCH', 'git merge --no-ff BRANCH'],
  ['throw away my changes', 'discard my changes to CHANGED', 'discard my unstaged changes', 'git reset --hard'],
  ['delete untracked files', 'git clean -fdx', 'stop tracking FILE'],
  ['restore FILE from BRANCH', 'restore FILE from COMMIT', 'bring back notes.txt'],
  ['stage CHANGED', 'stage everything', 'unstage CHANGED', 'unstage everything'],
  ['commit', "commit everything with the message 'MESSAGE'", "commit CHANGED with the message 'MESSAGE'"],
  ['stash my changes', 'git stash -u', 'stash CHANGED', 'stash my staged changes'],
  ['pop the stash', 'apply the stash', 'drop the stash', 'git stash clear'],
  ['make a branch called NAME', 'git checkout -b NAME COMMIT', 'switch to BRANCH', 'git checkout COMMIT'],
  ['rename BRANCH to NAME', 'delete the branch BRANCH', 'delete merged branches', 'delete BRANCH on the remote'],
  [
    'tag this as v3.0',
    'tag COMMIT as v1.0',
    "tag this as v4.0 with the message 'MESSAGE'",
    'delete the tag TAG',
    'push the tags',
  ],
  ['pull', 'pull with rebase', 'make my branch match the remote', 'fetch'],
  ['push', 'force push', 'track origin/main', 'set my email to other@example.com'],
  [
    'stash my changes, then switch to BRANCH',
    'squash the last 2 commits, then rebase onto BRANCH',
    'undo my last commit, then stash my changes',
  ],
].flat();

/** Drawn more often, because a conflict leaves the most behind. */
const MAY_CONFLICT = WORDINGS.filter((words) =>
  /^(merge|rebase|cherry|squash merge|revert COMMIT|drop commit|swap|pop|pull)/.test(words),
);

/** Stands for the user editing the conflicted files, and then saying "continue". */
export const EDIT_AND_CONTINUE = 'I have fixed the files, continue';
const WHILE_PAUSED = [
  EDIT_AND_CONTINUE,
  EDIT_AND_CONTINUE,
  EDIT_AND_CONTINUE,
  'continue',
  'abort',
  'resolve the conflict',
  'stage everything',
];

/** `dice` settle all that depends on the repository: names, and the answers to questions. */
export const requests = fc.record({
  wording: fc.oneof(
    { weight: 2, arbitrary: fc.constantFrom(...WORDINGS) },
    { weight: 1, arbitrary: fc.constantFrom(...MAY_CONFLICT) },
  ),
  dice: fc.array(fc.nat(9999), { minLength: 8, maxLength: 8 }),
});

export type Pick = <T>(among: readonly T[]) => T | undefined;

export function picker(dice: number[]): Pick {
  let thrown = 0;
  return (among) => among[(dice[thrown++ % dice.length] ?? 0) % among.length];
}

export const hasConflicts = ({ index = '' }: Snapshot) => / [123]\t/.test(index);

/** Fills a wording with names that exist, so that most requests get as far as a plan. */
export function inWords(wording: string, now: Snapshot, pick: Pick) {
  if ((now.paused.length > 0 || hasConflicts(now)) && pick([true, true, true, false]))
    return pick(WHILE_PAUSED) ?? wording;
  const under = (prefix: string) =>
    Object.keys(now.refs).flatMap((ref) =>
      ref.startsWith(prefix) && ref !== now.head ? ref.slice(prefix.length) : [],
    );
  const names: Record<string, string[]> = {
    BRANCH: under('refs/heads/'),
    TAG: under('refs/tags/'),
    FILE: Object.keys(now.files),
    CHANGED: now.status?.match(/(?<=^...).+/gm) ?? [],
    COMMIT: ['HEAD~1', 'HEAD~2', 'HEAD~3'],
    COUNT: ['2', '3'],
    NAME: ['rescue', 'spike', 'fix/form', '+urgent'],
    MESSAGE: ['Say it better', 'Save work', '#12 Fix the form'],
  };
  const absent: Record<string, string> = { BRANCH: 'main', TAG: 'v1.0' };
  return wording.replace(
    new RegExp(Object.keys(names).join('|'), 'g'),
    (slot) => pick(names[slot] ?? []) ?? absent[slot] ?? 'lines.txt',
  );
}
