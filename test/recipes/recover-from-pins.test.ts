import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { type Input, openCheckout } from '../../src/index.js';
import type { Args } from '../../src/specs/specs.js';
import { ask, World } from '../support/world.js';

const TOPIC = "git switch -qc topic; save a.txt 'Add a'; save b.txt 'Add b'; git switch -q main";
const EDITS =
  'echo staged >>README.md; git add README.md; echo unstaged >>README.md; echo "echo hi" >>src/main.js; chmod +x src/main.js';
const UNTRACKED = "mkdir notes; echo diary >'notes/my diary.txt'; ln -s README.md link";
const STASH = "echo idea >>lines.txt; git stash -qm 'An idea'";
const COLLECT = 'git reflog expire --expire=now --all; git gc -q --prune=now';

async function loseJournal(world: World) {
  await world.restart();
  world.sh(`rm .git/mulligan/journal*; ${COLLECT}`);
}

/** Release 0.1.0 named a pin by its id alone, and its tree held only the blobs. */
const AS_RELEASED = `git for-each-ref --format='%(refname) %(objecttype) %(objectname)' refs/mulligan | while read ref type id; do
  git update-ref -d $ref
  if [ $type = tree ]; then id=$(git ls-tree $id | { grep -v operation.json || true; } | git mktree); fi
  [ $id = $(git mktree </dev/null) ] || git update-ref $(dirname $ref)/$id $id
done`;

const recover = (lost: Args<'recover'>['lost']) => ask('recover', { lost });
const pins = (world: World) => world.sh("git for-each-ref --format='%(refname)' refs/mulligan");

async function inWorktree(world: World, input: Input) {
  const bot = await openCheckout(path.join(world.root, 'second'));
  const { plan } = await bot.handle({ conversation: 'there', input });
  const done = await bot.handle({ conversation: 'there', input: { type: 'approve', planId: plan?.id ?? '' } });
  await bot.close();
  expect(done.kind).toBe('done');
}

describe('with no journal, the pins bring back', () => {
  test.each([
    [
      'a deleted branch',
      TOPIC,
      ask('delete_branch', { branches: ['topic'] }),
      ask('recover', { lost: 'branch', branch: 'topic' }),
    ],
    ['the commits of one', TOPIC, ask('delete_branch', { branches: ['topic'] }), recover('commits')],
    ['a deleted tag', 'git tag v1 HEAD~', ask('delete_tag', { tags: ['v1'] }), recover('tag')],
    [
      'commits that were reset away',
      "save a.txt 'Add a'",
      ask('undo_commits', { count: 1, changes: 'discard', force: true }),
      recover('commits'),
    ],
    ['a dropped stash', STASH, ask('unstash', { stashAction: 'drop' }), recover('stash')],
    ['discarded edits, staged and not', EDITS, ask('discard_changes'), recover('changes')],
    ['cleaned files', UNTRACKED, ask('clean_untracked'), recover('changes')],
  ])('%s', async (_, given, loss, request) => {
    const world = World.create(given);
    const start = world.snapshot();
    await world.carryOut(loss);
    expect(world.snapshot()).not.toEqual(start);
    await loseJournal(world);
    await world.carryOut(request);
    expect(world.snapshot()).toEqual(start);
    expect((await world.say(request)).kind).not.toBe('plan');
    world.sh('git fsck --strict --no-dangling');
  });

  test('edits into a file that has changed since, and only the file named', async () => {
    const world = World.create('sed -i 1s/1/one/ lines.txt; echo other >>README.md');
    await world.carryOut(ask('discard_changes'));
    await loseJournal(world);
    world.sh('sed -i 9s/9/nine/ lines.txt');
    await world.carryOut(ask('recover', { lost: 'changes', files: ['lines.txt'] }));
    expect([world.read('lines.txt'), world.read('README.md')]).toEqual([
      expect.stringMatching(/^one\n.*nine\n$/s),
      'Begin\n',
    ]);
  });

  test('edits that a hard reset took, but nothing that was carried along, stashed or committed', async () => {
    const world = World.create(
      'git switch -qc other; sed -i 9s/9/nine/ lines.txt; git commit -qam Nine; git switch -q main; sed -i 1s/1/one/ lines.txt',
    );
    for (const request of [
      ask('switch_branch', { branch: 'other' }),
      ask('stash'),
      ask('unstash', { stashAction: 'pop' }),
      ask('commit', { message: 'One', area: 'both', untracked: true }),
    ])
      await world.carryOut(request);
    world.sh('save lines.txt Later; echo precious >>README.md');
    await world.carryOut(ask('discard_changes'));
    await loseJournal(world);
    expect((await world.preview(recover('changes'))).text).toMatch(/uncommitted work in README.md\n/);
  });

  test('on a remote, a deleted branch', async () => {
    const world = World.create(`${TOPIC}; git push -q origin topic`);
    const start = world.snapshot();
    await world.carryOut(ask('delete_branch', { branches: ['topic'] }), { hosted: true });
    await world.restart();
    world.sh("find ../state -name 'journal*' -delete");
    await world.carryOut(ask('recover', { lost: 'branch', branch: 'topic' }), { hosted: true });
    expect(world.snapshot().origin).toEqual(start.origin);
  });
});

test.each([
  [
    'commits',
    TOPIC,
    ask('delete_branch', { branches: ['topic'] }),
    recover('commits'),
    'git log -2 --format=%s --branches=recovered*',
    'Add b\nAdd a',
  ],
  [
    'a stash',
    STASH,
    ask('unstash', { stashAction: 'drop' }),
    recover('stash'),
    'git stash list --format=%gs',
    'On main: An idea',
  ],
  ['a tag', 'git tag -am One v1', ask('delete_tag', { tags: ['v1'] }), recover('tag'), 'git cat-file -t v1', 'tag'],
  [
    'edits',
    'echo precious >>README.md',
    ask('discard_changes'),
    recover('changes'),
    'cat recovered/*',
    'Begin\nprecious',
  ],
  ['cleaned files', 'echo diary >diary.txt', ask('clean_untracked'), recover('changes'), 'cat recovered/*', 'diary'],
])('pins of the first release bring back %s', async (_, given, loss, request, look, expected) => {
  const world = World.create(given);
  await world.carryOut(loss);
  world.sh(AS_RELEASED);
  await loseJournal(world);
  await world.carryOut(request);
  expect(world.sh(look)).toBe(expected);
});

describe('work saved in another worktree', () => {
  const SECOND =
    'git worktree add -qb review ../second; cd ../second; save only.txt There; echo more >>only.txt; echo precious >>README.md';

  test.each([
    ['removed', 'git worktree remove ../second'],
    ['deleted by hand', 'rm -r ../second'],
    ['removed, and the pins are of the first release', `git worktree remove ../second; ${AS_RELEASED}`],
  ])('comes back once that is %s', async (_, then) => {
    const world = World.create(SECOND);
    await inWorktree(world, ask('discard_changes'));
    world.sh(`${then}; ${COLLECT}`);
    await world.carryOut(recover('changes'));
    expect([world.read('README.md'), world.read('only.txt')]).toEqual(['Begin\nprecious\n', 'There\nmore\n']);
  });

  test('is only offered while that is still there', async () => {
    const world = World.create(SECOND);
    await inWorktree(world, ask('discard_changes'));
    const reply = await world.say(recover('changes'));
    expect([reply.kind, reply.text]).toEqual(['question', expect.stringMatching(/README.md.*in another worktree/)]);
  });
});

describe.each([
  ['', ''],
  [' of the first release', AS_RELEASED],
])("an earlier journal's pins%s", (_, then) => {
  async function twoJournals() {
    const world = World.create('echo first >>README.md');
    await world.carryOut(ask('discard_changes'));
    world.sh(then);
    const earlier = pins(world);
    await loseJournal(world);
    world.sh('echo second >>README.md');
    await world.carryOut(ask('discard_changes'));
    world.sh(then);
    expect(pins(world)).not.toBe(earlier);
    return { world, earlier };
  }

  test('stay when the new operation 1 is forgotten', async () => {
    const { world, earlier } = await twoJournals();
    const byCommands = world.twin();
    byCommands.sh((await world.preview(ask('forget', { number: 1 }))).plan.commands.join('\n'));
    await world.say('yes');
    expect([pins(world), pins(byCommands)]).toEqual([earlier, earlier]);
  });

  test('stay when it expires', async () => {
    const { world, earlier } = await twoJournals();
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 100 * 86_400_000 });
    onTestFinished(() => void vi.useRealTimers());
    await world.say(ask('status'));
    expect(pins(world)).toBe(earlier);
  });

  test('go when everything is forgotten, and the preview says so', async () => {
    const { world } = await twoJournals();
    await loseJournal(world);
    expect((await world.preview(ask('forget'))).text).toMatch('earlier journal');
    await world.say('yes');
    expect(pins(world)).toBe('');
  });
});

test("a pin's description holds no setting and no address", async () => {
  const world = World.create(`${TOPIC}; git push -qu origin topic`);
  await world.carryOut(ask('delete_branch', { branches: ['topic'], where: 'both' }));
  const tree = world.sh("git for-each-ref --format='%(objecttype) %(objectname)' refs/mulligan | sed -n 's/^tree //p'");
  const description = world.sh(`git show ${tree}:operation.json`);
  expect(description).toMatch('remote:refs/heads/topic');
  expect(description).not.toMatch(/origin\.git|branch\.topic/);
});
