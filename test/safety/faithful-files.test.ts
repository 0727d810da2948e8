import fs from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Objects } from '../../src/git/objects.js';
import { thereAndBack } from '../support/round-trip.js';
import { TOPIC } from '../support/situations.js';
import { World } from '../support/world.js';

describe('a reflog', () => {
  const GIVEN = `${TOPIC}; git reset -q --hard HEAD~`;
  const logOf = (world: World, branch: string) =>
    world.sh(`git log -g --date=raw --format='%H %gn %gs %gd' ${branch} | grep -v mulligan: | sed 's/ ${branch}@/ /'`);

  test('goes with a renamed branch, and comes back with it', async () => {
    const world = World.create(GIVEN);
    const log = logOf(world, 'topic');
    await world.carryOut('rename topic to form');
    expect(logOf(world, 'form')).toBe(log);
    await world.carryOut('undo that');
    expect(logOf(world, 'topic')).toBe(log);
    await world.carryOut('redo');
    expect(logOf(world, 'form')).toBe(log);
    world.sh('git fsck --no-dangling');
  });

  test('comes back with a deleted branch, less the commits that git has collected since', async () => {
    const world = World.create(`${GIVEN}; git switch -q main`);
    const log = logOf(world, 'topic');
    await thereAndBack(world, 'delete the branch topic', () => {});
    expect(logOf(world, 'topic')).toBe(log);
    await thereAndBack(world, 'delete the branch topic', () =>
      world.sh(
        'rm -f .git/ORIG_HEAD; git update-ref -d ORIG_HEAD; git reflog expire --expire=now --all; git gc -q --prune=now',
      ),
    );
    expect(logOf(world, 'topic').split('\n')).toEqual(log.split('\n').filter((row) => !row.includes('Add the button')));
    world.sh('git fsck --no-dangling');
  });
});

test('an undo restores the permissions of the folders that it makes again', async () => {
  const world = World.create(
    'mkdir -m 710 own; mkdir -m 2770 own/shared; mkdir -m 700 links; echo a >own/shared/a; ln -s nowhere links/b',
  );
  await thereAndBack(world, 'delete the untracked files', () => expect(world.sh('ls')).not.toMatch(/own|links/));
  expect(world.sh('stat -c %a own own/shared links')).toBe('710\n2770\n700');
});

test('an undo restores the date and maker of a dropped stash, and of those above it', async () => {
  const world = World.create(
    `for n in 1 2 3; do echo $n >>lines.txt; GIT_COMMITTER_NAME=N$n GIT_COMMITTER_DATE="@150000000$n +0230" git stash -q; done`,
  );
  const list = () => world.sh("git stash list --date=raw --format='%gd %gn'");
  const before = list();
  await thereAndBack(world, 'git stash drop stash@{1}', () => {});
  expect(list()).toBe(before);
});

test.each(['', 'echo "big text eol=crlf" >.git/info/attributes'])(
  'a large file is never read whole: %s',
  async (attributes) => {
    const world = World.create(`seq 1500000 >big; git add big; git commit -qm Big; seq 2 1600000 >big; ${attributes}`);
    const read = vi.spyOn(Objects.prototype, 'read');
    onTestFinished(() => read.mockRestore());
    const sum = world.sh('cksum big');
    await world.carryOut('discard my changes');
    expect(world.sh('git status --porcelain; head -n1 big')).toBe('1');
    await world.carryOut('undo that');
    expect(world.sh('cksum big')).toBe(sum);
    const sizes = await Promise.all(read.mock.results.map(async ({ value }) => (await value).length));
    expect(Math.max(...sizes)).toBeLessThan(2 ** 20);
  },
);

/** Makes Node find a file of the checkout under any case of its name, as macOS and Windows do. */
function ignoreCaseIn(root: string) {
  const list = fs.readdirSync;
  const folded = (file: unknown) => {
    if (!String(file).startsWith(`${root}/`)) return file;
    const names = String(file)
      .slice(root.length + 1)
      .split('/');
    return names.reduce((folder, name) => {
      const listed = fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory() ? list(folder) : [];
      return `${folder}/${listed.find((other) => other.toLowerCase() === name.toLowerCase()) ?? name}`;
    }, root);
  };
  const oneName = ['lstatSync', 'openSync', 'readdirSync', 'mkdirSync', 'rmSync', 'rmdirSync'] as const;
  const twoNames = ['renameSync', 'linkSync'] as const;
  for (const method of [...oneName, ...twoNames]) {
    const real = fs[method] as (...args: unknown[]) => never;
    const count = twoNames.some((name) => name === method) ? 2 : 1;
    const spy = vi
      .spyOn(fs, method)
      .mockImplementation((...args: unknown[]) => real(...args.map((arg, i) => (i < count ? folded(arg) : arg))));
    onTestFinished(() => spy.mockRestore());
  }
}

describe('where the file system ignores case', () => {
  const files = (world: World) =>
    world.sh('git status --porcelain; find . -path ./.git -prune -o -type f -print | sort | xargs grep -H .');
  const [OLD, NEW] = ['./docs/a.md:Docs\n./readme.md:Begin', './Docs/a.md:Docs\n./README.md:Begin'];
  const RENAME = 'git mv readme.md README.md; git mv docs Docs';

  test.each([
    [`${RENAME}; git commit -qm Rename`, 'git reset --hard HEAD~1'],
    [`git switch -qc topic; ${RENAME}; git commit -qm Rename`, 'switch to main'],
    [`${RENAME}; git commit -qm Rename`, 'revert the last commit'],
    [RENAME, 'discard my changes'],
    [RENAME, 'stash my changes'],
  ])('a rename that changes only case keeps the file: %#', async (given, words) => {
    const start = 'git init -q -b main; save readme.md Begin; save docs/a.md Docs';
    const world = World.create(`${start}; ${given}; git config core.ignoreCase true`, { start: false });
    ignoreCaseIn(world.checkout);
    expect(fs.lstatSync(`${world.checkout}/ReadMe.md`).isFile()).toBe(true);
    const before = files(world);
    expect(before).toContain(NEW);
    await world.carryOut(words);
    expect(files(world)).toBe(OLD);
    await world.carryOut('undo that');
    expect(files(world)).toBe(before);
  });
});
