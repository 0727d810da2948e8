import { describe, expect, test } from 'vitest';
import { BY_HAND } from '../../src/recipes/conflict/settle.js';
import { checkNoChange, checkRecipe, type RecipeCase } from '../support/check-recipe.js';
import { CONFLICTING, DIRTY, DIVERGED, PUSHED_TOPIC, TOPIC, TWO_COMMITS } from '../support/situations.js';
import { ask, together, UNDO, World } from '../support/world.js';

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
        say: ask('merge', { source: 'topic' }),
        likeGit: 'git stash; git merge topic; git stash pop --index',
        mentions: ['fast-forward main'],
      },
    ],
    [
      'into a branch that is not checked out',
      {
        given: DIVERGED,
        say: ask('merge', { target: 'main' }),
        likeGit: 'git switch main; git merge --no-edit topic; git switch topic',
        mentions: ['cannot fast-forward'],
      },
    ],
    [
      'an annotated tag, following merge.ff',
      {
        given: `${TOPIC}; git tag -am 'First cut' v1.0; git switch -q main; git config merge.ff false`,
        say: ask('merge', { source: 'v1.0' }),
        likeGit: 'git merge --no-edit v1.0',
      },
    ],
    [
      'as one commit',
      {
        given: `${DIVERGED}; git switch -q main`,
        say: ask('merge', { source: 'topic', strategy: 'squash', message: 'Add it all' }),
        likeGit: "git merge --squash topic; git commit -m 'Add it all'",
      },
    ],
    [
      'unrelated histories, once the user insists',
      {
        given: UNRELATED,
        say: [ask('merge', { source: 'other', target: 'main' }), 'Join the two histories anyway'],
        likeGit: 'git merge --no-edit --allow-unrelated-histories other',
      },
    ],
    [
      'taking a side',
      {
        given: CONFLICTING,
        say: [ask('merge', { source: 'main' }), takeFrom('main')],
        likeGit: 'git merge --no-edit -X theirs main',
      },
    ],
    [
      'on the remote, with no fast-forward',
      {
        hosted: true,
        given: PUSHED_TOPIC,
        say: ask('merge', { source: 'topic', target: 'main', strategy: 'no_ff' }),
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
    await world.carryOut(ask('merge', { source: 'main' }));
    expect(world.sh('test -e .git/checked; git log -1 --format=%B')).toBe("Merge branch 'main' into topic\nReviewed");
  });
});

describe('rebase', () => {
  test.each<[string, RecipeCase]>([
    [
      'skips a patch that was applied and then edited',
      {
        given: `${DIVERGED}; git switch -q main; git cherry-pick topic~; save trace.js 'Trace more'`,
        say: ask('rebase', { branch: 'topic', target: 'main' }),
        likeGit: 'git rebase main topic; git switch main',
        mentions: [/already applied: \w+ "Add tracing"/],
      },
    ],
    [
      'flattens merges, around uncommitted work',
      {
        given: `${DIVERGED}; git merge -q --no-edit main; save last.js 'Finish'; ${DIRTY}`,
        say: ask('rebase', { target: 'main' }),
        likeGit: 'git stash; git rebase main; git stash pop --index',
        mentions: ['flattened'],
      },
    ],
    [
      'only a range, naming a branch left behind',
      {
        given: `${DIVERGED}; git branch part topic~`,
        say: ask('rebase', { target: 'main', commits: { range: { from: 'topic~2' } } }),
        likeGit: 'git rebase --onto main topic~2',
        mentions: ['Left on the old commits: part'],
      },
    ],
    [
      'fast-forwards',
      {
        given: `${TOPIC}; git switch -q main`,
        say: ask('rebase', { target: 'topic' }),
        likeGit: 'git rebase topic',
        mentions: ['fast-forward'],
      },
    ],
    [
      'taking a side',
      {
        given: CONFLICTING,
        say: [ask('rebase', { target: 'main' }), takeFrom('topic')],
        likeGit: 'git rebase -X theirs main',
      },
    ],
    [
      'on the remote',
      {
        hosted: true,
        given: `${DIVERGED}; git push -q origin main topic`,
        say: ask('rebase', { branch: 'topic', target: 'main' }),
        likeGit: 'git rebase main; git push -f origin topic',
      },
    ],
  ])('%s', asGitDoes);

  test('with nothing to do lets the next step go on', async () => {
    const { plan, text } = await World.create(TOPIC).preview(
      together(ask('rebase', { target: 'main' }), ask('revert', { count: 1 })),
    );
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
        say: ask('cherry_pick', { commits: { range: { from: 'topic~2', to: 'topic' } }, target: 'release' }),
        likeGit: 'git switch release; git cherry-pick topic~2..topic; git switch topic',
      },
    ],
    [
      'all that is not there yet',
      {
        given: `${DIVERGED}; git switch -q main; git cherry-pick topic~`,
        say: ask('cherry_pick', { commits: { all: true }, source: 'topic' }),
        likeGit: 'git cherry-pick topic~2 topic',
        mentions: ['already applied'],
      },
    ],
    [
      'a commit that was reverted',
      {
        given: `${TWO_COMMITS}; git revert --no-edit HEAD~`,
        say: ask('cherry_pick', { commits: ['HEAD~2'] }),
        likeGit: 'git cherry-pick HEAD~2',
      },
    ],
    [
      'taking a side',
      {
        given: CONFLICTING,
        say: [ask('cherry_pick', { count: 1, source: 'main' }), takeFrom('main')],
        likeGit: 'git cherry-pick -X theirs main',
      },
    ],
    [
      'on the remote',
      {
        hosted: true,
        given: `${RELEASE}; ${PUSHED_TOPIC}; git push -q origin release`,
        say: ask('cherry_pick', { commits: [{ by: 'search', words: 'tracing' }], target: 'release' }),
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
        say: [ask('move_commits', { count: 1, target: 'spike' }), 'topic'],
        likeGit: 'git cherry-pick topic; git branch -f topic topic~',
      },
    ],
    [
      'to an existing branch, asking about a slip',
      {
        given: `${RELEASE}; ${TWO_COMMITS}; ${DIRTY}`,
        say: [ask('move_commits', { count: 1, commits: { mine: true }, target: 'relase' }), 'release'],
        likeGit:
          'git stash; git switch release; git cherry-pick main; git switch main; git reset --keep HEAD~; git stash pop --index',
      },
    ],
    [
      'an older commit, to a new branch',
      {
        given: TOPIC,
        say: ask('move_commits', { commits: [{ by: 'search', words: 'tracing' }], newName: 'spike' }),
        likeGit: 'git branch spike HEAD~; git rebase --onto HEAD~2 HEAD~',
      },
    ],
    [
      'an older commit, on the remote',
      {
        hosted: true,
        given: `${RELEASE}; ${PUSHED_TOPIC}; git push -q origin release`,
        say: ask('move_commits', { commits: [{ by: 'search', words: 'tracing' }], branch: 'topic', target: 'release' }),
        likeGit:
          'git switch release; git cherry-pick topic~; git rebase --onto topic~2 topic~ topic; git push -f origin release topic',
      },
    ],
  ])('%s', asGitDoes);
});

describe.each([
  ['rebase', ask('rebase', { target: 'main' }), 'main', ''],
  ['merge', ask('merge', { source: 'main' }), 'main', ''],
  ['cherry-pick', ask('cherry_pick', { count: 2, source: 'topic' }), 'topic~ topic', 'git switch -q main'],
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
    await world.carryOut(ask('continue_operation'));
    expect(world.likeness()).toEqual(byGit.likeness());
    await world.carryOut(UNDO);
    expect(world.snapshot()).toEqual(before);

    await handedOver.carryOut([request, BY_HAND]);
    handedOver.sh(`${resolve}; ${finish}`);
    expect(handedOver.likeness()).toEqual(byGit.likeness());
  });
});

test.each([
  ['a merge that is done already', TOPIC, ask('merge', { source: 'main' }), 'answer', ['already up to date']],
  [
    'a fast-forward that cannot be',
    DIVERGED,
    ask('merge', { source: 'main', strategy: 'ff_only' }),
    'refusal',
    ['cannot fast-forward', 'Rebase topic onto main'],
  ],
  ['a branch merged into itself', TOPIC, ask('merge', { source: 'topic' }), 'question', ['merge topic into?', 'main']],
  ['a rebase onto nothing', TOPIC, ask('rebase'), 'question', ['onto?', 'main']],
  [
    'a rebase onto an unrelated history',
    UNRELATED,
    ask('rebase', { target: 'other' }),
    'refusal',
    ['unrelated histories'],
  ],
  [
    'a misspelt branch',
    DIVERGED,
    ask('rebase', { target: 'mian' }),
    'question',
    ['no branch or tag called mian', 'main'],
  ],
  [
    'a commit that was picked and then edited',
    `${DIVERGED}; git switch -q main; git cherry-pick topic; save button.js 'Paint it'`,
    ask('cherry_pick', { count: 1, source: 'topic' }),
    'answer',
    ['nothing to copy'],
  ],
])('changes nothing for %s', async (_, given, say, kind, mentions) => {
  await checkNoChange({ given, say, kind, mentions });
});

test.each([
  [
    'a rebase of commits that are not the newest',
    DIVERGED,
    ask('rebase', { target: 'main', commits: { range: { from: 'topic~3', to: 'topic~' } } }),
    'refusal',
    ['only the newest commits of topic'],
  ],
  [
    'a move to two branches',
    TOPIC,
    ask('move_commits', { target: 'main', newName: 'spike' }),
    'question',
    ['A new branch called spike', 'main'],
  ],
  [
    'a start for a branch that exists',
    TOPIC,
    ask('move_commits', { target: 'main', at: 'main~' }),
    'refusal',
    ['main exists already'],
  ],
])('does not guess at %s', async (_, given, say, kind, mentions) => {
  await checkNoChange({ given, say, kind, mentions });
});
