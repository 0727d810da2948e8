import { describe, expect, test } from 'vitest';
import { checkNoChange, checkRecipe } from '../support/check-recipe.js';
import { bare, colleaguePushes } from '../support/remotes.js';
import { refusalOf } from '../support/round-trip.js';
import { PUSHED_TOPIC, TOPIC } from '../support/situations.js';
import { ask, World } from '../support/world.js';

const AHEAD = `${PUSHED_TOPIC}; save more.txt 'Add more'`;
const hook = (file: string, script: string) => `printf '#!/bin/sh\\n%s\\n' '${script}' >${file}; chmod +x ${file}`;

describe('a new branch', () => {
  describe.each(['false', 'true', 'always', 'inherit', 'simple'])('with branch.autoSetupMerge=%s', (mode) => {
    test.each([
      ['fix', ''],
      ['fix', 'main'],
      ['fix', 'origin/main'],
      ['shared', 'origin/shared'],
      ['fix', 'HEAD~0'],
    ])('git branch %s %s', (name, start) =>
      checkRecipe({
        given: `git push -q origin main:shared; git config branch.autoSetupMerge ${mode}; git config branch.autoSetupRebase remote`,
        say: ask('create_branch', { newName: name, at: start || undefined, switchTo: false }),
        likeGit: `git branch ${name} ${start}`,
        undoable: mode === 'always',
      }),
    );
  });

  test.each([
    ['git push -q origin main:shared', ask('switch_branch', { branch: 'shared' }), 'git switch shared'],
    [TOPIC, ask('push'), 'git push -u origin topic'],
    [
      `${TOPIC}; git push -q origin topic`,
      ask('set_upstream', { target: 'origin/topic' }),
      'git branch -u origin/topic',
    ],
  ])('branch.autoSetupRebase holds wherever an upstream is set: %s', (given, say, likeGit) =>
    checkRecipe({ given: `${given}; git config branch.autoSetupRebase always`, say, likeGit }),
  );
});

describe('a push', () => {
  test('sets no upstream where push.autoSetupRemote is turned off', () =>
    checkRecipe({
      given: `${TOPIC}; git config push.autoSetupRemote false`,
      say: ask('push'),
      likeGit: 'git push origin topic',
    }));

  test('carries push.pushOption', async () => {
    const world = World.create(`${AHEAD}; git config push.pushOption ci.skip`);
    expect(await refusalOf(world, ask('push'))).toContain('takes no push options');
    world.sh(`git -C ../origin.git config receive.advertisePushOptions true
      ${hook('../origin.git/hooks/pre-receive', 'echo $GIT_PUSH_OPTION_0 >../option')}`);
    await world.carryOut(ask('push'));
    expect(world.read('../option')).toBe('ci.skip\n');
  });

  test('is signed where push.gpgSign asks', async () => {
    const world = World.create(`${AHEAD}; git config push.gpgSign true`);
    expect(await refusalOf(world, ask('push'))).toContain('signed push');
    world.sh(`git -C ../origin.git config receive.certNonceSeed seed; ssh-keygen -q -t ed25519 -N '' -f ../key
      git config gpg.format ssh; git config user.signingKey "$PWD/../key"
      ${hook('../origin.git/hooks/pre-receive', 'git cat-file blob $GIT_PUSH_CERT >../certificate')}`);
    await world.carryOut(ask('push'));
    expect(world.read('../certificate')).toContain('BEGIN SSH SIGNATURE');
  });

  test.each(['push.recurseSubmodules check', 'push.recurseSubmodules on-demand', 'submodule.recurse true'])(
    'stops at unpushed commits of a submodule with %s',
    async (setting) => {
      const world = World.create(`${PUSHED_TOPIC}; ${bare('lib')}; git push -q ../lib.git main
        git -c protocol.file.allow=always submodule -q add "$PWD/../lib.git" lib
        (cd lib; save new.txt New); git add lib; git commit -qm 'Add lib'; git config ${setting}`);
      expect((await world.preview(ask('push'))).text.includes('I push only this repository')).toBe(
        !/check/.test(setting),
      );
      expect(await refusalOf(world, ask('push'))).toMatch(/no remote of their submodule.*: lib/);
      world.sh('git -C lib push -q');
      await world.carryOut(ask('push'));
    },
  );

  test('is not forced over unseen commits with push.useForceIfIncludes', () =>
    checkNoChange({
      given: `${AHEAD}; ${colleaguePushes('guide.md', 'topic')}; git config push.useForceIfIncludes true`,
      say: ask('push', { force: true }),
      kind: 'question',
      mentions: ['push.useForceIfIncludes', 'Write guide.md'],
    }));
});

describe('a pull', () => {
  const DIVERGED = `${colleaguePushes('guide.md')}; git switch -qc side; save side.js Side; git switch -q main; save own.js Own; git merge -q --no-edit side; save top.js Top`;
  test.each([
    ['pull.rebase merges', DIVERGED, 'The merges are kept'],
    [
      'branch.main.rebase m',
      `${DIVERGED}; git pull -q --no-rebase --no-edit; ${colleaguePushes('later.md')}`,
      'The merges are kept',
    ],
    ['pull.rebase merges', `${colleaguePushes('guide.md')}; save own.js Own`, 'replaying 1 commit'],
    ['pull.rebase interactive', DIVERGED, 'I open no editor'],
  ])('follows %s', (setting, given, mention) =>
    checkRecipe({
      given: `${given}; git config ${setting}`,
      say: ask('pull'),
      likeGit: 'git pull',
      mentions: [mention],
    }),
  );

  test('keeps uncommitted work as an autostash would', () =>
    checkRecipe({
      given: `${DIVERGED}; echo edit >>README.md; git config pull.rebase true; git config pull.autoStash true`,
      say: ask('pull'),
      likeGit: 'git pull --autostash',
    }));

  test.each([
    ['remote.origin.tagOpt --tags', 'I fetch no tags'],
    ['pull.twohead resolve', 'pull.twohead'],
    ['--add branch.main.merge refs/heads/other', 'names several branches'],
  ])('says that it does not follow %s', async (setting, mention) => {
    const world = World.create(`${DIVERGED}; git config pull.rebase false; git config ${setting}`);
    expect((await world.preview(ask('pull'))).text).toContain(mention);
  });
});

test('a fetch follows fetch.all and skipFetchAll', async () => {
  const world = World.create(`git remote add one ../origin.git; git remote add two ../origin.git
    git config fetch.all true; git config remote.two.skipFetchAll true`);
  await world.say(ask('fetch'));
  expect(world.sh("git for-each-ref --format='%(refname)' 'refs/remotes/*/main'")).toBe(
    'refs/remotes/one/main\nrefs/remotes/origin/main',
  );
});

describe('the pre-push hook', () => {
  const LOGGING = hook('.git/hooks/pre-push', '{ echo "$@"; sort; } >>../heard');
  test.each([
    ['', ask('push'), 'git push'],
    ['git branch twin; git switch -qc fresh', ask('push'), 'git push origin fresh'],
    [
      'git branch other',
      ask('push', { branch: 'topic', target: 'other', remote: 'origin' }),
      'git push origin topic:other',
    ],
    [
      'git switch -q --detach',
      ask('push', { target: 'other', remote: 'origin' }),
      'git push origin HEAD:refs/heads/other',
    ],
    ['git tag -am One v1; git tag v2', ask('push', { tags: true }), 'git push --tags'],
    ['', ask('delete_branch', { branches: ['topic'], where: 'remote' }), 'git push origin --delete topic'],
    [`${bare('fork')}; git config branch.topic.remote ../fork.git`, ask('push'), 'git push'],
    [`${bare('fork')}; git remote set-url --add origin ../fork.git`, ask('push'), 'git push'],
  ])('hears what git would tell it, once: %s (%#)', async (given, say, likeGit) => {
    const world = World.create(`${AHEAD}\n${given}\n${LOGGING}`);
    const byGit = world.twin();
    await world.carryOut(say);
    byGit.sh(likeGit);
    expect(world.read('../heard')).toBe(byGit.read('../heard'));
  });

  test('is quoted when it refuses', async () => {
    const world = World.create(
      `${AHEAD}; ${hook('.git/hooks/pre-push', 'read ref rest; echo "no $ref"; echo sorry >&2; exit 1')}`,
    );
    expect(await refusalOf(world, ask('push'))).toContain(
      'Your pre-push hook stopped the push.\nno refs/heads/topic\nsorry',
    );
  });
});
