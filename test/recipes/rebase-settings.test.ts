import { describe, expect, test } from 'vitest';
import { checkRecipe } from '../support/check-recipe.js';
import { ask, together, World } from '../support/world.js';

/** topic has A to D, with a branch at each of the first three. main has moved on. */
const STACK = `git config rebase.updateRefs true; git switch -qc topic
  for name in a b c; do save $name.txt "Add $name"; git branch part-$name; done; save d.txt 'Add d'
  git switch -q main; save news.txt News; git push -q; git switch -q topic`;

const interactive = (edit: string, more = '') =>
  `GIT_SEQUENCE_EDITOR="sed -i -E '${edit}'" ${more} git rebase -qi topic~4`;

describe('with rebase.updateRefs', () => {
  const MOVED = /as rebase.updateRefs is set: part-a, part-b and part-c/;

  test.each([
    ['a rebase', '', ask('rebase', { target: 'main' }), 'git rebase -q main'],
    ['a pull', 'git branch -qu origin/main', ask('pull', { strategy: 'rebase' }), 'git pull -q --rebase'],
    [
      'a rebase from a branch in the range',
      'git switch -q part-b',
      ask('rebase', { branch: 'topic', target: 'main' }),
      'git switch -q topic; git rebase -q main; git switch -q part-b',
    ],
  ])('%s moves the branches in its range', async (_, then, say, likeGit) => {
    const { preview } = await checkRecipe({ given: `${STACK}; ${then}`, say, likeGit, mentions: [MOVED] });
    expect(preview.plan.commands.join('\n')).toMatch(/^git (rebase|pull) /m);
  });

  test.each([
    ['a branch in another worktree', 'git worktree add -q --no-checkout ../second part-b', 'part-b'],
    [
      'a branch that builds on the range',
      'git switch -qc side part-a; save side.txt Aside; git switch -q topic',
      'side',
    ],
    ['a tag', 'git tag v1 part-b', 'the tag v1'],
    [
      'a branch at a commit that is skipped',
      'git switch -q main; git cherry-pick part-b; git switch -q topic',
      'part-b',
    ],
    [
      'a branch at a merge that is flattened',
      'git merge -q --no-edit main; git branch merged; save e.txt Later',
      'merged',
    ],
  ])('%s stays, and is named', async (_, then, name) => {
    const world = World.create(`${STACK}; ${then}`);
    const byGit = world.twin();
    expect((await world.preview(ask('rebase', { target: 'main' }))).text).toMatch(`Left on the old commits: ${name}\n`);
    await world.say('yes');
    byGit.sh('git rebase -q main');
    expect(world.likeness()).toEqual(byGit.likeness());
  });

  test.each([
    [
      'a reword',
      ask('reword', { commits: ['HEAD~2'], message: 'Better' }),
      interactive('/Add b/s/^pick/reword/', 'GIT_EDITOR="echo Better >"'),
    ],
    [
      'a drop',
      ask('drop_commit', { commits: [{ by: 'search', words: 'Add b' }] }),
      interactive('/Add b/s/^pick/drop/'),
    ],
    [
      'a squash',
      ask('squash', {
        commits: [
          { by: 'search', words: 'Add a' },
          { by: 'search', words: 'Add b' },
        ],
        message: 'Both',
      }),
      `git branch -qD part-a; ${interactive('/Add b/s/^pick/squash/', 'GIT_EDITOR="echo Both >"')}; git branch part-a topic@{1}~3`,
    ],
  ])('%s is as an interactive rebase', (_, say, likeGit) =>
    checkRecipe({ given: STACK, say, likeGit, mentions: ['rebase.updateRefs'] }),
  );

  test('an amend is no rebase', () =>
    checkRecipe({
      given: `${STACK}; git branch backup`,
      say: ask('reword', { commits: [{ by: 'position', back: 0 }], message: 'Better' }),
      likeGit: 'git commit -q --amend -m Better',
      mentions: ['Left on the old commits: backup'],
    }));

  test('the branches can be left', () =>
    checkRecipe({
      given: STACK,
      say: [ask('rebase', { target: 'main' }), 'Leave the other branches where they are'],
      likeGit: 'git rebase -q --no-update-refs main',
    }));

  test('a backup made in the same request stays', () =>
    checkRecipe({
      given: STACK,
      say: together(ask('create_branch', { newName: 'backup', switchTo: false }), ask('rebase', { target: 'main' })),
      likeGit: 'git rebase -q main; git branch backup topic@{1}',
    }));

  test('a branch that builds on the range can still be moved along', () =>
    checkRecipe({
      given: `${STACK}; git switch -qc side part-a; save side.txt Aside; git switch -q topic`,
      say: [ask('rebase', { target: 'main' }), 'Move side along too'],
      likeGit: 'git rebase -q main; git rebase -q --onto part-a side~ side; git switch -q topic',
    }));
});

describe('with a setting that keeps merges', () => {
  const MAIN_MOVES = 'git switch -q main; save news.txt News; git push -q; git switch -q topic';
  const OWN_MERGE = `git switch -qc side; save s.txt Aside; git switch -qc topic main; save a.txt 'Add a'
    git merge -q --no-edit side; save b.txt 'Add b'; ${MAIN_MOVES}`;
  const MERGED_MAIN = `git switch -qc topic; save a.txt 'Add a'; ${MAIN_MOVES}; git merge -q --no-edit main; save b.txt 'Add b'; ${MAIN_MOVES}`;

  test.each([
    ['its own merge', OWN_MERGE, 'true', ''],
    ['a merge of main', MERGED_MAIN, 'true', ''],
    ['a merge of main, and cousins', MERGED_MAIN, 'rebase-cousins', '=rebase-cousins'],
    ['branches to update', `${OWN_MERGE}; git branch merged HEAD~; git config rebase.updateRefs true`, 'true', ''],
  ])('a rebase of %s is as --rebase-merges', (_, given, value, mode) =>
    checkRecipe({
      given: `${given}; git config rebase.rebaseMerges ${value}`,
      say: ask('rebase', { target: 'main' }),
      likeGit: `git rebase -q --rebase-merges${mode} main`,
      mentions: ['as rebase.rebaseMerges asks'],
    }),
  );

  test('so is a pull', () =>
    checkRecipe({
      given: `${OWN_MERGE}; git branch -qu origin/main; git config pull.rebase merges`,
      say: ask('pull'),
      likeGit: 'git pull -q',
    }));
});

const DIVERGED =
  "git switch -qc topic; save a.txt 'Add a'; git switch -q main; save news.txt News; git switch -q topic";

test('rebase.autoSquash is only for an interactive rebase', () =>
  checkRecipe({
    given: `${DIVERGED}; save a.txt 'fixup! Add a'; git config rebase.autoSquash true`,
    say: ask('rebase', { target: 'main' }),
    likeGit: 'git rebase -q main',
  }));

test('uncommitted work comes along, as with rebase.autoStash', () =>
  checkRecipe({
    given: `${DIVERGED}; echo edit >>README.md; git config rebase.autoStash true`,
    say: ask('rebase', { target: 'main' }),
    likeGit: 'git rebase -q main',
  }));

test('the preview says where rebase.backend would have dropped a commit', () =>
  checkRecipe({
    given: `${DIVERGED}; git commit -q --allow-empty -m Empty; git config rebase.backend apply`,
    say: ask('rebase', { target: 'main' }),
    likeGit: 'git rebase -q --merge main',
    mentions: ['I do not honour your rebase.backend'],
  }));
