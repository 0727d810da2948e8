import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { checkNoChange } from '../support/check-recipe.js';
import { checkRoundTrip } from '../support/round-trip.js';
import { World } from '../support/world.js';

const onTopic = (script: string) => `git switch -qc topic; ${script}; git switch -q main`;
const SWITCH = ['switch to topic', { likeGit: 'git switch topic' }] as const;
const DISCARD = 'discard all my changes';

describe('a sparse checkout', () => {
  const FAR = `save far/kept.txt Kept; save far/gone.txt Gone
    ${onTopic('save far/kept.txt Edit; save far/new.txt New; save src/deep/new.js Near; git rm -q far/gone.txt; git commit -qm Remove')}`;

  test.each(['--cone src', '--cone --sparse-index src', "--no-cone '/*' '!/far/' '!/src/deep/'"])(
    'set with %s gets no file outside it',
    (how) => checkRoundTrip(World.create(`${FAR}; git sparse-checkout set ${how}`), ...SWITCH),
  );

  test('shows no deletion when a file outside it returns to the index', () =>
    checkRoundTrip(World.create(`${FAR}; git switch -q topic; git sparse-checkout set src`), 'git reset HEAD~1', {
      likeGit: 'git reset HEAD~1',
    }));

  test('gets the stashed edit of a file outside it', async () => {
    const world = World.create('save far/a.txt A; echo mine >far/a.txt; git stash -q; git sparse-checkout set src');
    await checkRoundTrip(world, 'pop the stash', { likeGit: 'git stash pop' });
  });

  test('gets a conflicted file outside it, and the finished merge is undone', async () => {
    const world = World.create(`${FAR}; save far/kept.txt Clash; git sparse-checkout set src`);
    const before = world.snapshot();
    await world.carryOut(['merge topic', 'by hand']);
    expect(world.read('far/kept.txt')).toContain('<<<<<<<');
    world.sh('echo both >far/kept.txt; git add --sparse far/kept.txt');
    await world.carryOut('continue');
    await world.carryOut('undo that');
    expect(world.snapshot()).toEqual(before);
  });
});

describe.each(['skip-worktree', 'assume-unchanged'])('an edit hidden by %s', (flag) => {
  const hidden = (line: number) =>
    `${onTopic('sed -i 1s/1/one/ lines.txt; git commit -qam One')}
    git update-index --${flag} lines.txt; sed -i ${line}s/$/mine/ lines.txt`;

  test('is carried through a hard reset, flag and all', async () => {
    const world = World.create(hidden(9));
    await checkRoundTrip(world, 'git reset --hard topic', {
      meanwhile: () => {
        expect(world.read('lines.txt')).toMatch(/^one\n.*9mine\n$/s);
        expect(world.sh('git status --porcelain')).toBe('');
      },
    });
  });

  test('stops a switch that clashes with it, and the flag is named', async () => {
    const world = World.create(hidden(1));
    const before = world.snapshot();
    expect((await world.say('switch to topic')).text).toContain(`git update-index --no-${flag} -- lines.txt`);
    expect(world.snapshot()).toEqual(before);
  });
});

describe('line endings and filters', () => {
  test('mixed line endings come back byte for byte', () =>
    checkRoundTrip(World.create("git config core.autocrlf true; printf '1\\r\\n2\\nx' >lines.txt"), DISCARD, {
      likeGit: 'git reset --hard',
    }));

  test('a file committed with CRLF keeps it under autocrlf', () =>
    checkRoundTrip(
      World.create("save dos.txt Dos 'a\\r\\n'; git config core.autocrlf true; printf 'b\\r\\n' >>dos.txt"),
      'stage dos.txt',
      { likeGit: 'git add dos.txt' },
    ));

  test('dropping an old commit keeps an edit in a CRLF file', async () => {
    const world = World.create(`save .gitattributes Rules '*.txt text eol=crlf\\n'; sed -i 1s/1/one/ lines.txt
      git commit -qam Spell; save later.js Later; rm lines.txt; git checkout -q lines.txt; sed -i s/9/nine/ lines.txt`);
    await checkRoundTrip(world, 'drop the commit "Spell"', {
      meanwhile: () => expect(world.read('lines.txt')).toBe('1\r\n2\r\n3\r\n4\r\n5\r\n6\r\n7\r\n8\r\nnine\r\n'),
    });
  });

  test.each([
    ['adds', onTopic("save .gitattributes Rules '*.txt text eol=crlf\\n'; save src/new.txt New")],
    [
      'removes',
      `save .gitattributes Rules '*.txt text eol=crlf\\n'; ${onTopic('git rm -q .gitattributes; save src/new.txt New')}`,
    ],
  ])('a switch that %s attributes goes by the new ones', (_, given) => checkRoundTrip(World.create(given), ...SWITCH));

  test('what a clean filter strips comes back after a stash is undone', () =>
    checkRoundTrip(
      World.create(`git config filter.strip.clean 'sed /secret/d'; git config filter.strip.smudge cat
        save .gitattributes Rules '*.txt filter=strip\\n'; printf 'secret\\n10\\n' >>lines.txt`),
      'stash my changes',
      { likeGit: 'git stash' },
    ));
});

describe.skipIf(spawnSync('git', ['lfs', 'version']).status !== 0)('Git LFS', () => {
  const TRACK = "git lfs install --local; git lfs track '*.bin'; git add .gitattributes; save art.bin Art 'pixels'";

  test('a switch to the branch that brings it in writes content, not pointers', () =>
    checkRoundTrip(World.create(onTopic(TRACK)), ...SWITCH));

  test('an edit is discarded and returns, is committed as a pointer, and its content is pushed', async () => {
    const world = World.create(
      `${TRACK}; git remote set-url origin "file://$PWD/../origin.git"; printf more >>art.bin`,
    );
    await checkRoundTrip(world, DISCARD, { meanwhile: () => expect(world.read('art.bin')).toBe('pixels') });
    await world.carryOut('git commit -am Retouch');
    expect(world.sh('git status --porcelain; git cat-file blob HEAD:art.bin')).toMatch(/^version .*size 10$/s);
    await world.carryOut('push');
    expect(world.sh('cat ../origin.git/lfs/objects/*/*/*')).toContain('pixelsmore');
  });
});

describe('kinds of file', () => {
  const RESHAPE = onTopic(`git rm -qr src README.md lines.txt; ln -s lines.txt src; ln -s nowhere link; git add src link
    save README.md/inner.md Inner; echo run >lines.txt; chmod +x lines.txt; git add lines.txt; git commit -qm Run`);

  test('files, folders, links and executables turn into each other', () =>
    checkRoundTrip(World.create(RESHAPE), ...SWITCH));

  test('an untracked file in a folder that becomes a link is named and returns', async () => {
    const world = World.create(`${RESHAPE}; echo mine >src/notes.txt`);
    expect((await world.preview('switch to topic')).text).toContain('src/notes.txt');
    await checkRoundTrip(world, 'switch to topic');
  });

  test('discarding a folder that took the place of a file keeps its content for the undo', () =>
    checkRoundTrip(World.create('rm README.md; mkdir README.md; echo mine >README.md/a; chmod +x lines.txt'), DISCARD, {
      likeGit: 'git reset --hard',
    }));

  test('with core.filemode off, an executable bit on disk is not staged', () =>
    checkRoundTrip(
      World.create('git config core.filemode false; echo x >>lines.txt; chmod +x lines.txt'),
      'git add -A',
      {
        likeGit: 'git add -A',
      },
    ));

  test.each([DISCARD, 'stash my changes'])(
    'intentions to add, one of a deleted file, survive "%s" and its undo',
    (say) =>
      checkRoundTrip(
        World.create('echo mine | tee gone.txt >src/run; chmod +x src/run; git add -N .; rm gone.txt'),
        say,
      ),
  );
});

test('an index.lock is a refusal that names it', async () => {
  const given = 'echo x >>lines.txt; touch .git/index.lock';
  await checkNoChange({ given, say: DISCARD, kind: 'refusal', mentions: ['.git/index.lock'] });
});
