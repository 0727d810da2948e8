import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { openCheckout, renderBlocks } from '../../src/index.js';
import { checkRoundTrip } from '../support/round-trip.js';
import { World } from '../support/world.js';

/** A bot started in another folder. It approves any plan, and returns the last reply's text. */
async function startedIn(world: World, folder: string) {
  const bot = await openCheckout(path.join(world.checkout, folder));
  onTestFinished(() => bot.close());
  return async (text: string) => {
    const { plan, blocks } = await bot.handle({ conversation: 'test', input: { type: 'text', text } });
    const done = plan && (await bot.handle({ conversation: 'test', input: { type: 'approve', planId: plan.id } }));
    return renderBlocks(done ? done.blocks : blocks, { width: 400 });
  };
}

async function expectRefusal(world: World, say: string, cause: string) {
  const before = world.snapshot();
  const reply = await world.say(say);
  expect(reply.plan, reply.text).toBeUndefined();
  expect(reply.text).toContain(cause);
  expect(world.snapshot()).toEqual(before);
}

describe('linked worktrees', () => {
  const LINKED = 'git worktree add -q -b topic ../linked; echo here >>lines.txt; echo there >>../linked/lines.txt';

  test('each has its own plan and its own undo', async () => {
    const world = World.create(LINKED);
    const there = await startedIn(world, '../linked');
    const before = world.snapshot();
    const { plan } = await world.preview('discard all my changes');
    await there('discard all my changes');
    expect((await world.say({ type: 'approve', planId: plan.id })).kind).toBe('done');
    expect(world.read('../linked/lines.txt')).not.toContain('there');
    await there('undo that');
    expect(world.read('../linked/lines.txt')).toMatch(/9\nthere\n$/);
    expect(world.read('lines.txt')).toMatch(/9\n$/);
    await world.carryOut('undo that');
    expect(world.snapshot()).toEqual(before);
  });

  test('a plan cannot be approved from another one', async () => {
    const world = World.create(LINKED);
    const there = await startedIn(world, '../linked');
    const before = world.snapshot();
    await world.preview('create a branch called extra');
    await there('yes');
    expect(world.snapshot()).toEqual(before);
  });

  test('a branch that another one holds is refused', () =>
    expectRefusal(World.create(LINKED), 'switch to topic', 'another worktree'));

  test('one whose folder was deleted is explained', () =>
    expectRefusal(World.create(`${LINKED}; rm -r ../linked`), 'switch to topic', 'git worktree prune'));
});

describe('submodules', () => {
  const ADD = 'git -c protocol.file.allow=always submodule -q add "$PWD/../origin.git" lib; git commit -qm Library';
  const MOVED = `${ADD}; git -C lib checkout -q HEAD~1; echo mine >>lib/README.md`;

  test('one that is dirty and at another commit is left alone by a stash', () =>
    checkRoundTrip(World.create(`${MOVED}; echo x >>lines.txt`), 'stash my changes', { likeGit: 'git stash' }));

  test('one at another commit is staged', () =>
    checkRoundTrip(World.create(MOVED), 'stage lib', { likeGit: 'git add lib' }));

  test('a discard says that it does not reach into one', () =>
    expectRefusal(World.create(MOVED), 'discard all my changes', 'submodule'));

  test('its files stay when the commit that added it is thrown away', () =>
    checkRoundTrip(World.create(MOVED), 'git reset --hard HEAD~1', { likeGit: 'git reset --hard HEAD~1' }));

  test('a switch that adds one leaves an empty folder for it', async () => {
    const world = World.create(`git switch -qc topic; ${ADD}; git switch -q main; rm -rf lib`);
    await checkRoundTrip(world, 'switch to topic', {
      meanwhile: () => expect(world.sh('ls -A lib; git status --porcelain')).toBe(''),
    });
  });

  test('a file that would replace one is refused', () =>
    expectRefusal(
      World.create(`git switch -qc topic; save lib File; git switch -q main; ${MOVED}`),
      'switch to topic',
      'repository of its own',
    ));

  test('a folder that would be written into one is refused', () =>
    expectRefusal(
      World.create(`git switch -qc topic; save lib/README.md Copy; git switch -q main; ${MOVED}`),
      'switch to topic',
      'repository of its own',
    ));
});

describe('clones that lack objects', () => {
  const cloned = (options: string) =>
    World.create(`git switch -qc topic; save a.txt A; save b.txt B; save c.txt C; git push -q origin topic
      git -C ../origin.git config uploadpack.allowFilter true
      find . -mindepth 1 -delete; git clone -q ${options} "file://$PWD/../origin.git" .`);

  test('a shallow one is refused past its edge, and works within it', async () => {
    const world = cloned('--depth 2 --branch topic');
    await expectRefusal(world, 'undo my last 2 commits', 'git fetch --unshallow');
    await checkRoundTrip(world, 'git reset --hard HEAD~1', { likeGit: 'git reset --hard HEAD~1' });
  });

  const COUNT_FETCHES = `git config remote.origin.uploadpack 'echo fetch >>../fetches; git upload-pack'; : >../fetches`;

  test('a partial one gets the files of a switch in one fetch', async () => {
    const world = cloned('--filter=blob:none');
    world.sh(`git branch topic origin/topic; ${COUNT_FETCHES}`);
    await checkRoundTrip(world, 'switch to topic', { likeGit: 'git switch topic' });
    expect(world.read('../fetches')).toBe('fetch\n');
  });

  test('a partial one saves edits without asking the remote for them', async () => {
    const world = cloned('--filter=blob:none');
    world.sh(`echo x >>lines.txt; ${COUNT_FETCHES}`);
    await checkRoundTrip(world, 'discard all my changes');
    expect(world.read('../fetches')).toBe('');
  });
});

describe('SHA-256', () => {
  const sha256 = () =>
    World.create(
      `git init -q --object-format=sha256 -b main --bare ../origin.git; git init -q --object-format=sha256 -b main
      git remote add origin ../origin.git; save a.txt A '1\\n2\\n3\\n4\\n5\\n'; git branch topic; save b.txt B
      git switch -q topic; save a.txt C 'one\\n2\\n3\\n4\\n5\\n'; git push -q origin main topic; echo 6 >>a.txt`,
      { start: false },
    );

  test('a rebase with an uncommitted edit', () =>
    checkRoundTrip(sha256(), 'rebase onto main', { likeGit: 'git rebase --autostash main' }));

  test('a hosted rebase', async () => {
    const world = sha256();
    const before = world.snapshot();
    await world.carryOut('rebase topic onto main', { hosted: true });
    expect(world.sh('git -C ../origin.git log --format=%s topic')).toBe('C\nB\nA');
    await world.carryOut('undo that', { hosted: true });
    expect(world.snapshot()).toEqual(before);
  });
});

test('with no commits yet, staged files are discarded and return, and the first commit is undone', async () => {
  const world = World.create('git init -q --bare ../origin.git; git init -q -b main; echo a >a.txt; git add .', {
    start: false,
  });
  await expectRefusal(world, 'stash my changes', 'no commits');
  await checkRoundTrip(world, 'discard all my changes');
  await checkRoundTrip(world, 'git commit -m First', { likeGit: 'git commit -m First' });
});

test('from a subfolder, a name means the file there, and the folder outlives a switch', async () => {
  const world = World.create(
    `git branch old HEAD~1; save src/README.md Inner; echo x | tee -a README.md >>src/README.md`,
  );
  const inSource = await startedIn(world, 'src');
  await inSource('git restore README.md');
  expect(world.sh('git status --porcelain')).toBe(' M README.md');
  await inSource('switch to old');
  expect(world.sh('git branch --show-current; ls -A src')).toBe('old');
});
