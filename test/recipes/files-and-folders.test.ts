import { describe, expect, test } from 'vitest';
import { checkRecipe } from '../support/check-recipe.js';
import { carryOutAndPaste } from '../support/paste.js';
import { refusalOf } from '../support/round-trip.js';
import { World } from '../support/world.js';

const TO_LINK = 'mv src ../outside; ln -s ../outside src';
const TO_FILE = 'rm -r src; echo flat >src';
const TO_FOLDER = 'rm README.md; mkdir README.md; echo one >README.md/one.txt; echo two >README.md/two.txt';
const STAGE = 'git add -A';

describe('a stash keeps what stands in the place of a tracked file', () => {
  test.each([
    [TO_LINK, 'stash my changes'],
    [TO_FILE, 'stash my changes'],
    [TO_FOLDER, 'stash my changes'],
    [TO_LINK, 'git stash -u'],
    [TO_LINK, 'stash src/main.js'],
    [TO_FOLDER, 'stash my unstaged changes'],
    [`${TO_LINK}; git add -u`, 'stash my staged changes'],
    [`${TO_LINK}; ${STAGE}`, 'stash src/main.js'],
    [`${TO_FOLDER}; ${STAGE}; echo three >README.md/three.txt`, 'stash my changes'],
    [`${TO_LINK}; echo src >.git/info/exclude`, 'stash my changes'],
    [`${TO_FOLDER}; echo two.txt >.git/info/exclude`, 'git stash -u'],
    ['git rm -q --cached lines.txt; echo edited >lines.txt', 'stash my changes'],
  ])('after %s, by "%s"', async (given, words) => {
    const world = World.create(given);
    const before = world.snapshot();
    const preview = await carryOutAndPaste(world, words);
    expect(preview.text).not.toContain('Warning');
    expect(world.snapshot().status).toBe('');

    const byGit = world.twin();
    byGit.sh('git stash pop');
    expect(byGit.snapshot().files, "after git's pop").toEqual(before.files);

    await world.carryOut('drop the stash');
    world.sh('git reflog expire --expire=now --all; git gc -q --prune=now');
    await carryOutAndPaste(world, 'undo that');
    await carryOutAndPaste(world, 'pop the stash');
    expect(world.snapshot().files, 'after the pop').toEqual(before.files);
  });

  test('an exception spares the file that would need its place', async () => {
    const world = World.create(`${TO_FOLDER}; echo edit >>lines.txt`);
    await world.carryOut('stash everything except README.md/one.txt');
    expect(world.snapshot().status).toBe(' D README.md\n?? README.md/one.txt\n?? README.md/two.txt');
  });

  test('a pop does not delete an untracked file to make room', async () => {
    const world = World.create(TO_LINK);
    await world.carryOut('stash my changes');
    world.sh('echo new >src/new.js');
    expect(await refusalOf(world, 'pop the stash')).toContain('would delete src/new.js');
  });

  test('a new file that was staged and then deleted comes back, as in git', async () => {
    const given = 'echo new >new.txt; git add new.txt; rm new.txt';
    const { world } = await checkRecipe({ given, say: 'stash my changes', likeGit: 'git stash' });
    await world.carryOut('pop the stash');
    expect(world.read('new.txt')).toBe('new\n');
  });

  test('a pop names a staged file that has no place to come back to', async () => {
    const world = World.create(`echo new >src/new.js; ${STAGE}; ${TO_LINK}`);
    await world.carryOut('stash my changes');
    expect((await world.preview('pop the stash')).text).toContain('holds src/new.js only as staged');
    await world.carryOut('Stage again what was staged');
    expect(world.sh('git show :src/new.js')).toBe('new');
  });
});

describe('a split makes the commits that it promises', () => {
  const START = 'git switch -qc topic; save src/util.js Util; git tag start';
  const KEY = 'src/main.js';
  test.each([
    [TO_FILE, 'split the last commit', 3],
    [TO_LINK, 'split the last commit', 3],
    [TO_FOLDER, 'split the last commit', 3],
    [`cp ${KEY} ..; rm -r src; mv ../main.js src`, 'split the last commit', 2],
    [`${TO_FILE}; echo edit >>lines.txt`, `split ${KEY} out of the last commit`, 2],
    [TO_FOLDER, 'split README.md/two.txt out of the last commit', 2],
  ])('after %s, by "%s"', async (change, words, count) => {
    for (const hosted of [false, true]) {
      const world = World.create(`${START}; ${change}; ${STAGE}; git commit -qm Swap; git push -qu origin topic`);
      const git = hosted ? 'git -C ../origin.git' : 'git';
      const [start, tree] = world.sh('git rev-parse start topic^{tree}').split('\n');
      expect((await carryOutAndPaste(world, words, { hosted })).text).toContain(`into ${count} commits`);
      expect(world.sh(`${git} rev-list --count ${start}..topic -- .`)).toBe(String(count));
      expect(world.sh(`${git} rev-parse topic^{tree}`)).toBe(tree);
    }
  });
});

describe('a file that needs the place of another takes it along, and says so', () => {
  test.each([
    [TO_FOLDER, "commit README.md/one.txt with the message 'Deep'", 'README.md', '?? README.md/two.txt'],
    [TO_FOLDER, 'add README.md/one.txt to the last commit', 'README.md', '?? README.md/two.txt'],
    [TO_FOLDER, 'stage README.md/one.txt', 'README.md', 'D  README.md\nA  README.md/one.txt\n?? README.md/two.txt'],
    [`${TO_FILE}; ${STAGE}`, 'discard my changes to src/main.js', 'src', ''],
    [`${TO_FILE}; ${STAGE}`, 'unstage src/main.js', 'src', ' D src/main.js\n?? src'],
    [
      `${TO_FILE}; ${STAGE}; save two.txt Swap`,
      'take src/main.js out of the last commit',
      'src',
      ' D src/main.js\n?? src',
    ],
  ])('after %s, by "%s"', async (change, words, other, status) => {
    const world = World.create(`save one.txt One; ${change}`);
    expect((await carryOutAndPaste(world, words)).text).toContain(`the same goes for ${other}\n`);
    expect(world.snapshot().status).toBe(status);
  });

  test.each([
    ['squash the last 2 commits', 1],
    ['swap the last two commits', 2],
    ['revert the last 2 commits', 4],
  ])('"%s" carries a swap', async (words, count) => {
    const world = World.create(`${TO_FILE}; ${STAGE}; git commit -qm Swap; save one.txt One`);
    await carryOutAndPaste(world, words);
    expect(world.sh('git rev-list --count origin/main..; git status --short')).toBe(String(count));
  });

  test('a cherry-pick carries a swap', () =>
    checkRecipe({
      given: `git switch -qc topic; ${TO_FILE}; ${STAGE}; git commit -qm Swap; git switch -q main; save one.txt One`,
      say: 'cherry-pick topic',
      likeGit: 'git cherry-pick topic',
    }));
});

describe('a summary tells of a commit that comes out empty', () => {
  const CANCELLED = 'save one.txt One; git revert --no-edit HEAD';
  test.each([
    [CANCELLED, 'squash the last 2 commits', /drop the last 2 commits from main, as together they change nothing/, 0],
    [
      CANCELLED,
      'swap the last two commits',
      /oldest first: \w+ "One", and drop 1 commit that this order leaves empty/,
      1,
    ],
    ['save one.txt One; git rm -q one.txt', 'git commit --amend --no-edit', /and drop the commit/, 0],
    ['save one.txt One', 'take one.txt out of the last commit', /and drop the commit/, 0],
    [`save two.txt Two; ${CANCELLED}`, 'revert HEAD~1 and HEAD~2', /add a commit to main that reverts \w+ "Two"/, 4],
  ])('after %s, by "%s"', async (given, words, summary, count) => {
    const world = World.create(given);
    expect((await carryOutAndPaste(world, words)).text).toMatch(summary);
    expect(world.sh('git rev-list --count origin/main..')).toBe(String(count));
  });
});
