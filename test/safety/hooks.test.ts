import fs from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { gitHas } from '../support/git-version.js';
import { hook } from '../support/hooks.js';
import { refusalOf } from '../support/round-trip.js';
import { TOPIC } from '../support/situations.js';
import { World } from '../support/world.js';

const NAMES =
  'pre-commit pre-merge-commit prepare-commit-msg commit-msg post-commit pre-rebase post-checkout post-merge post-rewrite';
const DIVERGED = `${TOPIC}; git switch -q main; save docs.md Docs; git switch -q topic`;
const CLASHING =
  'git switch -qc topic; save a.txt First; save lines.txt Ours; save b.txt Last; git switch -q main; save lines.txt Theirs; git switch -q topic';
const RESOLVE = 'echo both >lines.txt; git add -u';
const STAGED = 'echo new >new.txt; git add new.txt';

/** Each hook logs its arguments and input, with commits named by their subjects, and whether HEAD is on a branch. */
const LOG = `named() { for word in "$@"; do git log -1 --format=%s --end-of-options "$word" -- 2>/dev/null | grep . || basename -- "$word"; done; }
name=$(basename "$0")
case $name in *commit*) head="on $(git symbolic-ref -q --short HEAD)";; esac
echo $name $(named "$@" $(cat)) $head >>../log`;
const LOGGING = NAMES.split(' ')
  .map((name) => hook(name, LOG))
  .join('\n');
const logOf = (world: World) => world.sh('touch ../log; cat ../log; rm ../log').split('\n').filter(Boolean);

describe('the hooks that run, with their arguments and input, are those of git', () => {
  test.each([
    [STAGED, 'commit with the message "Add new"', 'git commit -qm "Add new"'],
    [`${TOPIC}; ${STAGED}`, 'git commit --amend --no-edit', 'git commit -q --amend --no-edit'],
    [TOPIC, 'change the last commit message to "Other"', 'git commit -q --amend -m Other'],
    [TOPIC, 'switch to main', 'git switch -q main'],
    [TOPIC, 'git switch -c next', 'git switch -qc next'],
    [TOPIC, 'git checkout HEAD~1', 'git checkout -q HEAD~1'],
    [TOPIC, 'rename topic to form', 'git branch -m form'],
    [TOPIC, 'git reset --hard HEAD~1', 'git reset -q --hard HEAD~1'],
    [`${TOPIC}; echo edit >>lines.txt`, 'discard my changes to lines.txt', 'git restore lines.txt'],
    [DIVERGED, 'merge main into topic', 'git merge -q --no-edit main'],
    [`${TOPIC}; git switch -q main`, 'merge topic', 'git merge -q topic'],
    [DIVERGED, 'squash merge main', 'git merge -q --squash main; git commit -qm Docs'],
    [DIVERGED, 'rebase onto main', 'git rebase -q main'],
    [DIVERGED, 'git cherry-pick main', 'git cherry-pick main'],
    [TOPIC, 'revert the last commit', 'git revert --no-edit HEAD'],
    [TOPIC, 'drop HEAD~1', 'git rebase -q --onto $(git rev-parse HEAD~2) $(git rev-parse HEAD~1)'],
    [`${CLASHING}; git merge main || true; ${RESOLVE}`, 'continue', 'git merge --continue'],
    [`${CLASHING}; git cherry-pick main || true; ${RESOLVE}`, 'continue', 'git cherry-pick --continue'],
    [`${CLASHING}; git rebase main || true; ${RESOLVE}`, 'continue', 'git rebase --continue'],
    [`${CLASHING}; git rebase main || true`, 'abort', 'git rebase --abort'],
  ])('%#', async (given, words, likeGit) => {
    const world = World.create(`${given}\n${LOGGING}`);
    const byGit = world.twin();
    byGit.sh(`exec </dev/null; ${likeGit}`);
    const { plan } = await world.preview(words);
    expect(logOf(world)).toEqual([]);
    await world.say({ type: 'approve', planId: plan.id });
    // A dropped commit is git's upstream here, and its parent is ours.
    const comparable = (log: string[]) =>
      log.map((row) => (words.startsWith('drop') ? row.replace(/^pre-rebase.*/, '') : row)).sort();
    expect(comparable(logOf(world))).toEqual(comparable(logOf(byGit)));
  });
});

test('a rebase that is paused here and finished by git reports every commit', async () => {
  const world = World.create(`${CLASHING}\n${LOGGING}`);
  await world.carryOut(['rebase onto main', '3']);
  expect(logOf(world)).toContain('pre-rebase Theirs');
  world.sh(`${RESOLVE}; git rebase --continue </dev/null`);
  expect(logOf(world).at(-1)).toBe('post-rewrite rebase First First Ours Ours Last Last');
});

test('an undo runs the hooks that report, and none that could refuse it', async () => {
  const world = World.create(`${DIVERGED}\n${LOGGING}`);
  await world.carryOut('rebase onto main');
  const [old, now] = world.sh('git rev-parse topic@{1} topic').split('\n');
  world.sh(
    `save later.txt Later\n${NAMES.split(' ')
      .map((name) => hook(name, `echo ${name} $(cat) >>../undo; exit 1`))
      .join('\n')}`,
  );
  const { text } = await world.carryOut('undo that');
  expect(world.sh('cut -d" " -f1 ../undo')).toBe('post-checkout\npost-rewrite');
  expect(world.sh('cat ../undo')).toMatch(`${now} ${old}`);
  expect(text).toMatch('Your post-rewrite hook failed');
});

test.each([
  ['pre-rebase', 'rebase onto main'],
  ['pre-rebase', 'squash the last 2 commits'],
  ['prepare-commit-msg', 'git cherry-pick main'],
  ['pre-merge-commit', 'merge main into topic'],
  ['pre-commit', 'reword HEAD~1 to "Other"'],
  ['pre-commit', 'commit with the message "Add new", then rebase onto main'],
])('a failing %s stops: %s', async (name, words) => {
  const world = World.create(`${DIVERGED}; ${STAGED}; ${hook(name, 'echo No way; exit 1')}`);
  expect(await refusalOf(world, words)).toMatch(new RegExp(`${name} hook stopped.*\nNo way`));
  expect(world.sh('ls .git')).not.toMatch(/MERGE|mulligan-/);
});

test('a hook that puts the branch in a message does so in a commit, and not again in a rebase', async () => {
  const prefix = 'branch=$(git symbolic-ref -q --short HEAD) || exit 0; sed -i "1s/^/[$branch] /" "$1"';
  const world = World.create(`${DIVERGED}; ${STAGED}; ${hook('prepare-commit-msg', prefix)}`);
  await world.carryOut('commit with the message "Add new"');
  await world.carryOut('rebase onto main');
  expect(world.sh('git log -2 --format=%s')).toBe('[topic] Add new\nAdd the button');
});

test('the hooks of an older commit see what is being added to it, and those of a merge see MERGE_HEAD', async () => {
  const seen =
    'git diff --cached --name-only >../seen; git log -1 --format=%s MERGE_HEAD -- >>../seen 2>/dev/null || true';
  const world = World.create(`${DIVERGED}; ${STAGED}; ${hook('commit-msg', seen)}`);
  await world.carryOut('add new.txt to HEAD~1');
  expect(world.sh('cat ../seen')).toBe('new.txt');
  await world.carryOut('merge main into topic');
  expect(world.sh('cat ../seen')).toBe('docs.md\nDocs');
});

test('a preview runs no hook for its scratch index', async () => {
  const world = World.create(`${TOPIC}; git config core.autocrlf true; ${hook('post-index-change', 'touch ../ran')}`);
  await world.preview('switch to main');
  world.sh('echo edit >>lines.txt');
  await world.preview('stage lines.txt');
  expect(fs.existsSync(`${world.root}/ran`)).toBe(false);
});

test.each(['pre-commit', 'post-commit', 'reference-transaction', 'post-index-change'])(
  'the approval is over while a child of %s still runs',
  async (name) => {
    const world = World.create(`echo edit >>lines.txt; ${hook(name, 'sleep 600 &\necho $! >>../children')}`);
    onTestFinished(() => void world.sh('kill $(cat ../children)'));
    await world.carryOut('commit everything with the message "Edit"');
    expect(world.sh('kill -0 $(cat ../children) && git log -1 --format=%s')).toBe('Edit');
  },
);

describe('a hook in the config', () => {
  const CONFIGURED = `${STAGED}; git config hook.lint.event pre-commit; git config hook.lint.command 'echo No way; false'`;
  const COMMIT = 'commit with the message "Add new"';

  test.runIf(gitHas(54))('runs, unless it is switched off', async () => {
    const world = World.create(CONFIGURED);
    expect(await refusalOf(world, COMMIT)).toMatch('No way');
    world.sh('git config hook.lint.enabled false');
    expect((await world.preview(COMMIT)).text).not.toMatch('hook');
  });

  test.skipIf(gitHas(54))('is not promised where git knows none', async () => {
    expect((await World.create(CONFIGURED).preview(COMMIT)).text).not.toMatch('hook');
  });
});
