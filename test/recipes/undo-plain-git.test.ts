import { describe, expect, test } from 'vitest';
import type { ActionKind } from '../../src/recipes/recovery/plain-git/action.js';
import { abortedByMulligan, finishedByMulligan, pausedByMulligan } from '../../src/resolvers/own-reflog.js';
import { checkNoChange, checkRecipe, type RecipeCase } from '../support/check-recipe.js';
import { NO_REFLOG } from '../support/git-version.js';
import { CONFLICTING, DIRTY, DIVERGED, TOPIC, TWO_COMMITS } from '../support/situations.js';
import { ask, REDO, UNDO, World } from '../support/world.js';

const BEHIND = 'git switch -q --detach; colleague save news.txt News; git push -q origin HEAD:main; git switch -q main';
const MERGED = `${DIVERGED}; git switch -q main; git merge -q --no-edit topic`;
const BACK = 'git reset -q --keep @{1}';
const undoThe = (operation: ActionKind) => ask('undo_operation', { operation });
const subjects = (world: World) => world.sh('git log --first-parent --format=%s').split('\n');
const status = (world: World) => world.sh('git status --short');

test.each<[string, RecipeCase]>([
  [
    'a rebase, keeping uncommitted work',
    {
      given: `${DIVERGED}; git rebase -q main; ${DIRTY}`,
      say: undoThe('rebase'),
      likeGit: 'git stash -q; git reset -q --hard topic@{1}; git stash pop -q --index',
    },
  ],
  ['a merge', { given: MERGED, say: undoThe('merge'), likeGit: BACK }],
  [
    'a soft reset',
    {
      given: `${TWO_COMMITS}; git reset -q --soft HEAD~2; echo more >>two.txt; git add two.txt`,
      say: undoThe('reset'),
      likeGit: 'git reset -q --soft @{1}',
    },
  ],
  [
    'a mixed reset',
    {
      given: `${TWO_COMMITS}; git reset -q HEAD~; echo more >>two.txt`,
      say: undoThe('reset'),
      likeGit: 'git reset -q @{1}',
    },
  ],
  [
    'a hard reset',
    {
      given: `${TWO_COMMITS}; git reset -q --hard HEAD~2`,
      say: undoThe('reset'),
      likeGit: BACK,
      mentions: ['never given to git'],
    },
  ],
  [
    'an amend',
    {
      given: `${TWO_COMMITS}; echo more >>one.txt; git commit -qa --amend --no-edit`,
      say: undoThe('amend'),
      likeGit: 'git reset -q --soft @{1}',
    },
  ],
  [
    'a merge with commits since',
    {
      given: `${MERGED}; save later.txt Later`,
      say: undoThe('merge'),
      likeGit: 'git rebase -q --onto HEAD~2 HEAD~',
      mentions: ['carry'],
    },
  ],
  [
    'a merge on a remote',
    {
      hosted: true,
      given: `${DIVERGED}; git merge -q --no-edit main; save later.txt Later; git push -qu origin topic`,
      say: ask('undo_operation', { operation: 'merge', branch: 'topic' }),
      likeGit: 'git rebase -q --onto HEAD~2 HEAD~; git push -qf',
    },
  ],
  [
    'a merge that is named by the branch that came in',
    {
      given: `${DIVERGED}; git merge -q --no-edit main`,
      say: ask('undo_operation', { operation: 'merge', branch: 'main' }),
      likeGit: 'git reset -q --keep HEAD~',
    },
  ],
])('undoes %s', (_, recipeCase) => checkRecipe(recipeCase).then(() => {}));

test.each([
  [
    'an interactive rebase',
    TOPIC,
    "GIT_SEQUENCE_EDITOR='sed -i 2s/pick/fixup/' git rebase -qi main",
    undoThe('rebase'),
  ],
  ['a rebase on a detached HEAD', `${DIVERGED}; git switch -q --detach`, 'git rebase -q main', undoThe('rebase')],
  ['a pull that only brought in commits', BEHIND, 'git pull -q', undoThe('pull')],
  ['a pull with a rebase', `${BEHIND}; save own.txt Own`, 'git pull -q --rebase', undoThe('pull')],
  ['a pull that merged', `${BEHIND}; save own.txt Own`, 'git pull -q --no-rebase --no-edit', undoThe('merge')],
  [
    'all the commits of a cherry-pick',
    `${DIVERGED}; git switch -q main`,
    'git cherry-pick topic~2 topic',
    undoThe('cherry_pick'),
  ],
  ['a revert', TWO_COMMITS, 'git revert --no-edit HEAD~', undoThe('revert')],
  ['a checkout', TOPIC, 'git switch -q main', UNDO],
  ['a squash by soft reset', TWO_COMMITS, 'git reset -q --soft HEAD~2; git commit -qm Both', undoThe('squash')],
  ['a rebase without a reflog', DIVERGED, `git rebase -q main; ${NO_REFLOG}`, undoThe('rebase')],
  [
    'a merge without a reflog',
    `${DIVERGED}; git switch -q main`,
    `git merge -q --no-edit topic; git update-ref -d ORIG_HEAD; ${NO_REFLOG}`,
    undoThe('merge'),
  ],
  [
    'two things at once',
    DIVERGED,
    'git rebase -q main; git reset -q --hard HEAD~',
    ask('undo_operation', { count: 2 }),
  ],
])('puts everything back after %s', async (_, given, mistake, say) => {
  const world = World.create(given);
  const before = world.snapshot();
  world.sh(mistake);
  await world.carryOut(say);
  expect(world.snapshot()).toEqual(before);
});

describe('what is meant', () => {
  test('is not what has been undone already, unless that was redone', async () => {
    const world = World.create(`${MERGED}; save later.txt Later`);
    const merged = world.snapshot();
    await world.carryOut(undoThe('merge'));
    expect((await world.say(undoThe('merge'))).text).toMatch('no merge left to undo');
    await world.carryOut(REDO);
    expect(world.snapshot()).toEqual(merged);
    expect((await world.say(undoThe('merge'))).kind).toBe('plan');
  });

  test('can be on the branch that was left', async () => {
    const world = World.create(`${MERGED}; git switch -q topic`);
    await world.carryOut(undoThe('merge'));
    expect(world.sh('git log -1 --format=%s main')).toBe('Write the guide');
  });

  test("is the bot's recent operation, with plain git's as the other reading", async () => {
    const world = World.create(`${DIVERGED}; echo edit >>README.md`);
    await world.carryOut(ask('discard_changes'));
    world.sh('sleep 1; git rebase -q main');
    expect((await world.preview(UNDO)).text).toMatch(/undo operation 1[\s\S]*Undo the rebase that plain git did/);
  });

  test('is the whole of a revert that the bot paused and plain git finished', async () => {
    const world = World.create(`${CONFLICTING}; sed -i s/topic/again/ lines.txt; git commit -qam Again`);
    const before = world.snapshot();
    const question = await world.say(ask('revert', { commits: ['HEAD~1'] }));
    await world.carryOut(question.choices.find(({ label }) => /hand|myself/.test(label))?.label ?? '');
    world.sh('sleep 1; echo mended >lines.txt; git add -u; GIT_EDITOR=true git revert --continue');
    expect((await world.preview(ask('undo_operation', { number: 1 }))).text).toMatch('undo the revert on topic');
    await world.carryOut(UNDO);
    expect(world.snapshot()).toEqual(before);
  });
});

test('without a reflog, commits made since are still carried along', async () => {
  const world = World.create(`${DIVERGED}; git rebase -q main; save later.txt Later; ${NO_REFLOG}`);
  await world.carryOut(undoThe('rebase'));
  expect(subjects(world).slice(0, 5)).toEqual(['Later', 'Add the button', 'Add tracing', 'Add the form', 'Add main']);
  expect(status(world)).toBe('');
});

test('an undone stash is back in the files', async () => {
  const world = World.create(DIRTY);
  const before = world.snapshot();
  world.sh('git stash -q');
  await world.carryOut(UNDO);
  expect(world.snapshot()).toMatchObject({ files: before.files, stashes: '' });
});

test.each([
  [
    'a merge pushed to main',
    `${MERGED}; git push -q`,
    undoThe('merge'),
    false,
    'question',
    /\nRevert the merge on main\nGo ahead/,
  ],
  [
    'a merge on a protected remote branch',
    `${MERGED}; git push -q`,
    ask('undo_operation', { operation: 'merge', branch: 'main' }),
    true,
    'question',
    /\nRevert the merge on main$/,
  ],
  [
    'a hard reset of unstaged edits',
    'echo edit >>README.md; git reset -q --hard',
    undoThe('reset'),
    false,
    'refusal',
    /never given to git/,
  ],
  [
    'a rebase that was aborted',
    `${CONFLICTING}; git rebase -q main || git rebase --abort`,
    undoThe('rebase'),
    false,
    'refusal',
    /no rebase left/,
  ],
])('changes nothing for %s', async (_, given, say, hosted, kind, mention) => {
  await checkNoChange({ given, say, hosted, kind, mentions: [mention] });
});

describe('going back to an hour ago', () => {
  test.each([
    ['a reset', 'git reset -q --hard HEAD~2'],
    ['a rebase', 'git rebase -q main'],
    ['new commits', 'git commit -q --allow-empty -m One; echo two >two.txt; git add .; git commit -qm Two'],
  ])('after %s', async (_, since) => {
    const world = World.create(DIVERGED);
    const { refs } = world.snapshot();
    world.sh(since);
    await world.carryOut(
      ask('undo_commits', { at: { by: 'time', at: new Date(Date.now() - 3_600_000).toISOString() } }),
    );
    expect(world.snapshot().refs).toEqual(refs);
  });
});

test('offers to undo only the last commit of a cherry-pick of several', async () => {
  const world = World.create(`${DIVERGED}; git switch -q main; git cherry-pick topic~2 topic`);
  await world.carryOut([undoThe('cherry_pick'), 'Undo only the last of those commits']);
  expect(subjects(world).slice(0, 2)).toEqual(['Add the form', 'Write the guide']);
});

test("Mulligan's own reflog entries are recognised as it words them", async () => {
  const world = World.create(CONFLICTING);
  const newest = () => world.sh('git reflog -1 --format=%gs');
  const pause = async () => {
    const { choices } = await world.say(ask('rebase', { target: 'main' }));
    await world.carryOut(choices.find(({ label }) => /hand|myself/.test(label))?.label ?? '');
  };
  await pause();
  expect(pausedByMulligan(newest())).toBe('rebase');
  await world.carryOut(ask('abort_operation'));
  expect(abortedByMulligan(newest())).toBe('rebase');
  await pause();
  world.sh('echo mended >lines.txt; git add -u');
  await world.carryOut(ask('continue_operation'));
  expect(finishedByMulligan(newest())).toBe('rebase');
});
