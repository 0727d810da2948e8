import { describe, expect, test } from 'vitest';
import { checkRecipe } from '../support/check-recipe.js';
import { carryOutAndPaste } from '../support/paste.js';
import { refusalOf } from '../support/round-trip.js';
import { ask, UNDO, World } from '../support/world.js';

const TO_LINK = 'mv src ../outside; ln -s ../outside src';
const TO_FILE = 'rm -r src; echo flat >src';
const TO_FOLDER = 'rm README.md; mkdir README.md; echo one >README.md/one.txt; echo two >README.md/two.txt';
const STAGE = 'git add -A';

describe('a stash keeps what stands in the place of a tracked file', () => {
  test.each([
    [TO_LINK, ask('stash')],
    [TO_FILE, ask('stash')],
    [TO_FOLDER, ask('stash')],
    [TO_LINK, ask('stash', { untracked: true })],
    [TO_LINK, ask('stash', { files: ['src/main.js'] })],
    [TO_FOLDER, ask('stash', { area: 'unstaged' })],
    [`${TO_LINK}; git add -u`, ask('stash', { area: 'staged' })],
    [`${TO_LINK}; ${STAGE}`, ask('stash', { files: ['src/main.js'] })],
    [`${TO_FOLDER}; ${STAGE}; echo three >README.md/three.txt`, ask('stash')],
    [`${TO_LINK}; echo src >.git/info/exclude`, ask('stash')],
    [`${TO_FOLDER}; echo two.txt >.git/info/exclude`, ask('stash', { untracked: true })],
    ['git rm -q --cached lines.txt; echo edited >lines.txt', ask('stash')],
  ])('after %s, by %j', async (given, request) => {
    const world = World.create(given);
    const before = world.snapshot();
    const preview = await carryOutAndPaste(world, request);
    expect(preview.text).not.toContain('Warning');
    expect(world.snapshot().status).toBe('');

    const byGit = world.twin();
    byGit.sh('git stash pop');
    expect(byGit.snapshot().files, "after git's pop").toEqual(before.files);

    await world.carryOut(ask('unstash', { stashAction: 'drop' }));
    world.sh('git reflog expire --expire=now --all; git gc -q --prune=now');
    await carryOutAndPaste(world, UNDO);
    await carryOutAndPaste(world, ask('unstash'));
    expect(world.snapshot().files, 'after the pop').toEqual(before.files);
  });

  test('an exception spares the file that would need its place', async () => {
    const world = World.create(`${TO_FOLDER}; echo edit >>lines.txt`);
    await world.carryOut(ask('stash', { files: { except: ['README.md/one.txt'] } }));
    expect(world.snapshot().status).toBe(' D README.md\n?? README.md/one.txt\n?? README.md/two.txt');
  });

  test('a pop does not delete an untracked file to make room', async () => {
    const world = World.create(TO_LINK);
    await world.carryOut(ask('stash'));
    world.sh('echo new >src/new.js');
    expect(await refusalOf(world, ask('unstash'))).toContain('would delete src/new.js');
  });

  test('a new file that was staged and then deleted comes back, as in git', async () => {
    const given = 'echo new >new.txt; git add new.txt; rm new.txt';
    const { world } = await checkRecipe({ given, say: ask('stash'), likeGit: 'git stash' });
    await world.carryOut(ask('unstash'));
    expect(world.read('new.txt')).toBe('new\n');
  });

  test('a pop names a staged file that has no place to come back to', async () => {
    const world = World.create(`echo new >src/new.js; ${STAGE}; ${TO_LINK}`);
    await world.carryOut(ask('stash'));
    expect((await world.preview(ask('unstash'))).text).toContain('holds src/new.js only as staged');
    await world.carryOut('Stage again what was staged');
    expect(world.sh('git show :src/new.js')).toBe('new');
  });
});

describe('a split makes the commits that it promises', () => {
  const START = 'git switch -qc topic; save src/util.js Util; git tag start';
  const KEY = 'src/main.js';
  test.each([
    [TO_FILE, ask('split_commit'), 3],
    [TO_LINK, ask('split_commit'), 3],
    [TO_FOLDER, ask('split_commit'), 3],
    [`cp ${KEY} ..; rm -r src; mv ../main.js src`, ask('split_commit'), 2],
    [`${TO_FILE}; echo edit >>lines.txt`, ask('split_commit', { files: [KEY] }), 2],
    [TO_FOLDER, ask('split_commit', { files: ['README.md/two.txt'] }), 2],
  ])('after %s, by %j', async (change, request, count) => {
    for (const hosted of [false, true]) {
      const world = World.create(`${START}; ${change}; ${STAGE}; git commit -qm Swap; git push -qu origin topic`);
      const git = hosted ? 'git -C ../origin.git' : 'git';
      const [start, tree] = world.sh('git rev-parse start topic^{tree}').split('\n');
      expect((await carryOutAndPaste(world, request, { hosted })).text).toContain(`into ${count} commits`);
      expect(world.sh(`${git} rev-list --count ${start}..topic -- .`)).toBe(String(count));
      expect(world.sh(`${git} rev-parse topic^{tree}`)).toBe(tree);
    }
  });
});

describe('a file that needs the place of another takes it along, and says so', () => {
  test.each([
    [TO_FOLDER, ask('commit', { message: 'Deep', files: ['README.md/one.txt'] }), 'README.md', '?? README.md/two.txt'],
    [TO_FOLDER, ask('amend', { files: ['README.md/one.txt'] }), 'README.md', '?? README.md/two.txt'],
    [
      TO_FOLDER,
      ask('stage', { files: ['README.md/one.txt'] }),
      'README.md',
      'D  README.md\nA  README.md/one.txt\n?? README.md/two.txt',
    ],
    [`${TO_FILE}; ${STAGE}`, ask('discard_changes', { files: ['src/main.js'] }), 'src', ''],
    [`${TO_FILE}; ${STAGE}`, ask('unstage', { files: ['src/main.js'] }), 'src', ' D src/main.js\n?? src'],
    [
      `${TO_FILE}; ${STAGE}; save two.txt Swap`,
      ask('remove_file_from_commit', { files: ['src/main.js'] }),
      'src',
      ' D src/main.js\n?? src',
    ],
  ])('after %s, by %j', async (change, request, other, status) => {
    const world = World.create(`save one.txt One; ${change}`);
    expect((await carryOutAndPaste(world, request)).text).toContain(`the same goes for ${other}\n`);
    expect(world.snapshot().status).toBe(status);
  });

  test.each([
    [ask('squash', { count: 2 }), 1],
    [ask('reorder_commits', { count: 2, placement: 'swap' }), 2],
    [ask('revert', { count: 2 }), 4],
  ])('%j carries a swap', async (request, count) => {
    const world = World.create(`${TO_FILE}; ${STAGE}; git commit -qm Swap; save one.txt One`);
    await carryOutAndPaste(world, request);
    expect(world.sh('git rev-list --count origin/main..; git status --short')).toBe(String(count));
  });

  test('a cherry-pick carries a swap', () =>
    checkRecipe({
      given: `git switch -qc topic; ${TO_FILE}; ${STAGE}; git commit -qm Swap; git switch -q main; save one.txt One`,
      say: ask('cherry_pick', { source: 'topic' }),
      likeGit: 'git cherry-pick topic',
    }));
});

describe('a summary tells of a commit that comes out empty', () => {
  const CANCELLED = 'save one.txt One; git revert --no-edit HEAD';
  test.each([
    [CANCELLED, ask('squash', { count: 2 }), /drop the last 2 commits from main, as together they change nothing/, 0],
    [
      CANCELLED,
      ask('reorder_commits', { count: 2, placement: 'swap' }),
      /oldest first: \w+ "One", and drop 1 commit that this order leaves empty/,
      1,
    ],
    ['save one.txt One; git rm -q one.txt', ask('amend'), /and drop the commit/, 0],
    ['save one.txt One', ask('remove_file_from_commit', { files: ['one.txt'] }), /and drop the commit/, 0],
    [
      `save two.txt Two; ${CANCELLED}`,
      ask('revert', {
        commits: [
          { by: 'position', back: 1 },
          { by: 'position', back: 2 },
        ],
      }),
      /add a commit to main that reverts \w+ "Two"/,
      4,
    ],
  ])('after %s, by %j', async (given, request, summary, count) => {
    const world = World.create(given);
    expect((await carryOutAndPaste(world, request)).text).toMatch(summary);
    expect(world.sh('git rev-list --count origin/main..')).toBe(String(count));
  });
});
