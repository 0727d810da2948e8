import { describe, expect, test } from 'vitest';
import { BY_HAND } from '../../src/recipes/conflict/settle.js';
import { checkNoChange, checkRecipe, type RecipeCase } from '../support/check-recipe.js';
import { CONFLICTING, DIRTY, DIVERGED, PUSHED_TOPIC, TOPIC, TWO_COMMITS } from '../support/situations.js';
import { World } from '../support/world.js';

const UNRELATED = "git switch -q --orphan other; save other.txt 'Start apart'; git switch -q main";
const RELEASE = "git switch -qc release; save notes.md 'Write notes'; git switch -q main";
const takeFrom = (side: string) => `Where they conflict, take the version from ${side}`;
const asGitDoes = async (_: string, recipe: RecipeCase) => void (await checkRecipe(recipe));

describe('merge', () => {
  test.each<[string, RecipeCase]>([
    [
      'fast-forwards around uncommitted work',
      {
        given: `${TOPIC}; git switch -q main; ${DIRTY}`,
        say: 'merge topic',
        likeGit: 'git stash; git merge topic; git stash pop --index',
        mentions: ['fast-forward main'],
      },
    ],
    [
      'into a branch that is not checked out',
      {
        given: DIVERGED,
        say: 'merge this branch into main',
        likeGit: 'git switch main; git merge --no-edit topic; git switch topic',
        mentions: ['cannot fast-forward'],
      },
    ],
    [
      'an annotated tag, following merge.ff',
      {
        given: `${TOPIC}; git tag -am 'First cut' v1.0; git switch -q main; git config merge.ff false`,
        say: 'git merge v1.0',
        likeGit: 'git merge --no-edit v1.0',
      },
    ],
    [
      'as one commit',
      {
        given: `${DIVERGED}; git switch -q main`,
        say: 'git merge --squash topic -m "Add it all"',
        likeGit: "git merge --squash topic; git commit -m 'Add it all'",
      },
    ],
    [
      'unrelated histories, once the user insists',
      {
        given: UNRELATED,
        say: ['merge other into main', 'Join the two histories anyway'],
        likeGit: 'git merge --no-edit --allow-unrelated-histories other',
      },
    ],
    [
      'taking a side',
      { given: CONFLICTING, say: ['merge main', takeFrom('main')], likeGit: 'git merge --no-edit -X theirs main' },
    ],
    [
      'on the remote, with no fast-forward',
      {
        hosted: true,
        given: PUSHED_TOPIC,
        say: 'merge topic into main without a fast-forward',
        likeGit: 'git switch main; git merge --no-ff --no-edit topic; git push',
        undoable: false,
      },
    ],
  ])('%s', asGitDoes);

  test('runs the hooks that git would', async () => {
    const hook = (name: string, body: string) =>
      `printf '#!/bin/sh\\n${body}\\n' >.git/hooks/${name}; chmod +x .git/hooks/${name}`;
    const world = World.create(
      `${DIVERGED}; ${hook('pre-merge-commit', 'touch .git/checked')}; ${hook('commit-msg', 'echo Reviewed >>"$1"')}`,
    );
    await world.carryOut('merge main');
    expect(world.sh('test -e .git/checked; git log -1 --format=%B')).toBe("Merge branch 'main' into topic\nReviewed");
  });
});

describe('rebase', () => {
  test.each<[string, RecipeCase]>([
    [
      'skips a patch that was applied and then edited',
      {
        given: `${DIVERGED}; git switch -q main; git cherry-pick topic~; save trace.js 'Trace more'`,
        say: 'rebase topic onto main',
        likeGit: 'git rebase main topic; git switch main',
        mentions: [/already applied: \w+ "Add tracing"/],
      },
    ],
    [
      'flattens merges, around uncommitted work',
      {
        given: `${DIVERGED}; git merge -q --no-edit main; save last.js 'Finish'; ${DIRTY}`,
        say: 'rebase onto main',
        likeGit: 'git stash; git rebase main; git stash pop --index',
        mentions: ['flattened'],
      },
    ],
    [
      'only a range, naming a branch left behind',
      {
        given: `${DIVERGED}; git branch part topic~`,
        say: 'git rebase --onto main topic~2',
        likeGit: 'git rebase --onto main topic~2',
        mentions: ['Left on the old commits: part'],
      },
    ],
    [
      'fast-forwards',
      {
        given: `${TOPIC}; git switch -q main`,
        say: 'rebase onto topic',
        likeGit: 'git rebase topic',
        mentions: ['fast-forward'],
      },
    ],
    [
      'taking a side',
      { given: CONFLICTING, say: ['rebase onto main', takeFrom('topic')], likeGit: 'git rebase -X theirs main' },
    ],
    [
      'on the remote',
      {
        hosted: true,
        given: `${DIVERGED}; git push -q origin main topic`,
        say: 'rebase topic onto main',
        likeGit: 'git rebase main; git push -f origin topic',
      },
    ],
  ])('%s', asGitDoes);

  test('with nothing to do lets the next step go on', async () => {
    const { plan, text } = await World.create(TOPIC).preview('rebase onto main and then revert the last commit');
    expect(text).toMatch('already up to date');
    expect(plan.commands).toEqual([expect.stringMatching(/^git revert/)]);
  });
});

describe('cherry_pick', () => {
  test.each<[string, RecipeCase]>([
    [
      'a range, onto a branch that is not checked out',
      {
        given: `${RELEASE}; ${TOPIC}`,
        say: 'cherry-pick topic~2..topic onto release',
        likeGit: 'git switch release; git cherry-pick topic~2..topic; git switch topic',
      },
    ],
    [
      'all that is not there yet',
      {
        given: `${DIVERGED}; git switch -q main; git cherry-pick topic~`,
        say: 'cherry-pick all commits from topic',
        likeGit: 'git cherry-pick topic~2 topic',
        mentions: ['already applied'],
      },
    ],
    [
      'a commit that was reverted',
      {
        given: `${TWO_COMMITS}; git revert --no-edit HEAD~`,
        say: 'cherry-pick HEAD~2',
        likeGit: 'git cherry-pick HEAD~2',
      },
    ],
    [
      'taking a side',
      {
        given: CONFLICTING,
        say: ['cherry-pick the last commit from main', takeFrom('main')],
        likeGit: 'git cherry-pick -X theirs main',
      },
    ],
    [
      'on the remote',
      {
        hosted: true,
        given: `${RELEASE}; ${PUSHED_TOPIC}; git push -q origin release`,
        say: 'cherry-pick the tracing commit onto release',
        likeGit: 'git switch release; git cherry-pick topic~; git push origin release',
      },
    ],
  ])('%s', asGitDoes);
});

describe('move_commits', () => {
  test.each<[string, RecipeCase]>([
    [
      'to the current branch, asking where from',
      {
        given: `${TOPIC}; git switch -qc spike main`,
        say: ['move the last commit to spike', 'topic'],
        likeGit: 'git cherry-pick topic; git branch -f topic topic~',
      },
    ],
    [
      'to an existing branch, asking about a slip',
      {
        given: `${RELEASE}; ${TWO_COMMITS}; ${DIRTY}`,
        say: ['move my last commit to relase', 'release'],
        likeGit:
          'git stash; git switch release; git cherry-pick main; git switch main; git reset --keep HEAD~; git stash pop --index',
      },
    ],
    [
      'an older commit, to a new branch',
      {
        given: TOPIC,
        say: 'move the tracing commit to a new branch named spike',
        likeGit: 'git branch spike HEAD~; git rebase --onto HEAD~2 HEAD~',
      },
    ],
    [
      'an older commit, on the remote',
      {
        hosted: true,
        given: `${RELEASE}; ${PUSHED_TOPIC}; git push -q origin release`,
        say: 'move the tracing commit from topic to release',
        likeGit:
          'git switch release; git cherry-pick topic~; git rebase --onto topic~2 topic~ topic; git push -f origin release topic',
      },
    ],
  ])('%s', asGitDoes);
});

describe.each([
  ['rebase', 'rebase onto main', 'main', ''],
  ['merge', 'merge main', 'main', ''],
  ['cherry-pick', 'cherry-pick the last 2 commits from topic', 'topic~ topic', 'git switch -q main'],
])('a %s resolved by hand', (command, request, operands, start) => {
  const given = `${CONFLICTING}; save after.txt 'After the edit'; ${start}`;
  const resolve = 'echo fixed >lines.txt; git add lines.txt';
  const finish = `git -c core.editor=true ${command} --continue`;

  test('ends as in git, whoever continues, and undoes as one', async () => {
    const world = World.create(given);
    const [byGit, handedOver, before] = [world.twin(), world.twin(), world.snapshot()];
    byGit.sh(`git ${command} ${operands} || true; ${resolve}; ${finish}`);

    const question = await world.say(request);
    expect([question.kind, question.text]).toEqual([
      'question',
      expect.stringMatching(/conflict.*lines\.txt.*<<<<<<< /s),
    ]);
    await world.carryOut(BY_HAND);
    world.sh(resolve);
    await world.carryOut('continue');
    expect(world.likeness()).toEqual(byGit.likeness());
    await world.carryOut('undo that');
    expect(world.snapshot()).toEqual(before);

    await handedOver.carryOut([request, BY_HAND]);
    handedOver.sh(`${resolve}; ${finish}`);
    expect(handedOver.likeness()).toEqual(byGit.likeness());
  });
});

test.each([
  ['a merge that is done already', TOPIC, 'merge main', 'answer', ['already up to date']],
  [
    'a fast-forward that cannot be',
    DIVERGED,
    'git merge --ff-only main',
    'refusal',
    ['cannot fast-forward', 'Rebase topic onto main'],
  ],
  ['a branch merged into itself', TOPIC, 'merge topic', 'question', ['merge topic into?', 'main']],
  ['a rebase onto nothing', TOPIC, 'rebase', 'question', ['onto?', 'main']],
  ['a rebase onto an unrelated history', UNRELATED, 'git rebase other', 'refusal', ['unrelated histories']],
  ['a misspelt branch', DIVERGED, 'git rebase mian', 'question', ['no branch or tag called mian', 'main']],
  [
    'a commit that was picked and then edited',
    `${DIVERGED}; git switch -q main; git cherry-pick topic; save button.js 'Paint it'`,
    'cherry-pick the last commit from topic',
    'answer',
    ['nothing to copy'],
  ],
])('changes nothing for %s', async (_, given, say, kind, mentions) => {
  await checkNoChange({ given, say, kind, mentions });
});
