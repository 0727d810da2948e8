import { describe, expect, onTestFinished, test } from 'vitest';
import { type Input, openRemote, renderBlocks } from '../../src/index.js';
import { type FakePull, fakeGitHub } from '../forge/fake-github.js';
import { ask, ME, type Said, World } from '../support/world.js';

/** login has two commits, and main has moved on since it and release/1.2 began. */
const OPEN = `git branch release/1.2; git switch -qc login; save a.js 'Add a'; save b.js 'Add b'
git switch -q main; save other.js 'Other work'`;
const MERGES = {
  merge: "git merge -q --no-ff login -m 'Merge pull request #42 from acme/login'",
  squash: "git merge -q --squash login; git commit -qm 'Add login (#42)'",
  rebase: 'git cherry-pick main..login',
};
const PUSH = 'git push -q origin --all';
const merged = (merge: string) => `${OPEN}; ${merge}; save later.js 'Later work'; ${PUSH}`;

const onOrigin = (world: World, command: string) => world.sh(`git -C ../origin.git ${command}`).split('\n');
const scripts = (world: World, branch: string) =>
  onOrigin(world, `ls-tree --name-only ${branch}`).filter((name) => name.endsWith('.js'));

/** A hosted bot whose GitHub has login as pull request 42. A merged one ends at main~1, and its branch is deleted. */
async function withPull(script: string, { state = 'open', ...pull }: Partial<FakePull> = {}) {
  const world = World.create(script);
  const github = await fakeGitHub(world);
  const mergeCommit = state === 'merged' ? world.sh('git rev-parse main~1') : null;
  github.addPull({ number: 42, title: 'Add login', head: 'login', state, mergeCommit, ...pull });
  if (state === 'merged' || pull.isFromFork) world.sh('git push -q origin :login');
  const { url, variables } = github;
  const bot = await openRemote({ url, email: ME, stateDirectory: world.stateDirectory, variables });
  onTestFinished(() => bot.close());
  const send = async (input: Input) => {
    const reply = await bot.handle({ conversation: 'test', input });
    const labels = reply.choices.map(({ label }) => label);
    return { ...reply, text: [renderBlocks(reply.blocks, { width: 400 }), ...labels].join('\n') };
  };
  const say = (said: Said) => send(typeof said === 'string' ? { type: 'text', text: said } : said);
  const carryOut = async (said: Said) => {
    const preview = await say(said);
    expect(preview.kind, preview.text).toBe('plan');
    const done = await send({ type: 'approve', planId: preview.plan?.id ?? '' });
    expect(done.kind, done.text).toBe('done');
    return preview.text;
  };
  return { world, site: github.site, say, carryOut };
}

describe('a merged pull request', () => {
  test.each([
    ['merge', 'with a merge commit'],
    ['squash', 'as one commit'],
    ['rebase', 'by rebase, as 2 commits'],
  ] as const)('is backported and reverted whole after a %s', async (method, how) => {
    const { world, carryOut } = await withPull(merged(MERGES[method]), { state: 'merged' });
    expect(await carryOut(ask('cherry_pick', { pullRequest: 42, target: 'release/1.2' }))).toContain(
      `#42 "Add login" was merged into main ${how}`,
    );
    expect(scripts(world, 'release/1.2')).toEqual(['a.js', 'b.js']);
    await carryOut(ask('revert', { pullRequest: 42 }));
    expect(scripts(world, 'main')).toEqual(['later.js', 'other.js']);
  });

  test("is not taken for a rebase where the commits before its squash share its commits' messages", async () => {
    const squash = "save c.js 'Add a'; git merge -q --squash login; git commit -qC login";
    const { world, carryOut } = await withPull(merged(squash), { state: 'merged' });
    await carryOut(ask('revert', { pullRequest: 42 }));
    expect(scripts(world, 'main')).toEqual(['c.js', 'later.js', 'other.js']);
  });

  test('is named by its link, shown, and neither rewritten nor taken whole for a part', async () => {
    const { world, site, say, carryOut } = await withPull(merged(MERGES.rebase), { state: 'merged' });
    const shown = (await say(ask('diff', { pullRequest: { number: 42, url: `${site}/acme/shop/pull/42` } }))).text;
    expect(shown).toMatch(/a\.js[\s\S]*b\.js/);
    expect(shown).not.toMatch(/other\.js|later\.js/);
    expect((await say(ask('log', { pullRequest: 42 }))).text).toMatch(/2 commits[\s\S]*Add b[\s\S]*Add a/);
    expect((await say(ask('rebase', { pullRequest: 42 }))).text).toMatch(/already merged into main[\s\S]*Revert #42/);
    expect((await say(ask('revert', { pullRequest: 42, count: 1 }))).text).toContain('Which part of #42');
    await carryOut(ask('revert', { commits: [world.sh('git rev-parse main~1')] }));
    expect(scripts(world, 'main')).toEqual(['a.js', 'later.js', 'other.js']);
  });
});

describe('an open pull request', () => {
  test('is rebased onto its base, and squashed under its title', async () => {
    const { world, say, carryOut } = await withPull(`${OPEN}; ${PUSH}`);
    expect((await say(ask('rebase', { pullRequest: 42, branch: 'main' }))).text).toContain('is login, not main');
    await carryOut(ask('rebase', { pullRequest: 42 }));
    expect(onOrigin(world, 'log -3 --format=%s login')).toEqual(['Add b', 'Add a', 'Other work']);
    await carryOut(ask('squash', { pullRequest: 42 }));
    expect(onOrigin(world, 'log -2 --format=%s login')).toEqual(['Add login', 'Other work']);
    expect(scripts(world, 'login')).toEqual(['a.js', 'b.js', 'other.js']);
  });

  test('from a fork is copied, but not rewritten', async () => {
    const { world, say, carryOut } = await withPull(`${OPEN}; ${PUSH}`, { isFromFork: true });
    expect((await say(ask('cherry_pick', { pullRequest: 42, target: 'release/1.2' }))).text).toContain(
      '#42 is not merged yet',
    );
    await carryOut('Copy its commits as they are');
    expect(scripts(world, 'release/1.2')).toEqual(['a.js', 'b.js']);
    expect((await say(ask('rebase', { pullRequest: 42 }))).text).toContain('comes from a fork');
    await carryOut('Copy it to a new branch, pr-42');
    expect(onOrigin(world, 'rev-parse pr-42')).toEqual([world.sh('git rev-parse login')]);
  });
});

test('says why a pull request cannot be used, and changes nothing', async () => {
  const { world, site, say } = await withPull(`${OPEN}; ${PUSH}`, { state: 'closed' });
  const before = world.snapshot();
  for (const [request, cause] of [
    [ask('revert', { pullRequest: 7 }), 'no pull request #7'],
    [ask('revert', { pullRequest: { number: 42, url: `${site}/acme/other/pull/42` } }), 'in another repository'],
    [ask('revert', { pullRequest: 42 }), 'nothing of it to revert on main'],
    [ask('squash', { pullRequest: 42 }), 'Reopen it first'],
  ] as const) {
    const reply = await say(request);
    expect(reply.text).toContain(cause);
    expect(reply.plan).toBeUndefined();
  }
  expect(world.snapshot()).toEqual(before);
});

describe('without GitHub', () => {
  test.each(['merge', 'squash'] as const)('a %s is found by its subject', async (method) => {
    const world = World.create(`${merged(MERGES[method])}; save next.js 'Follow up on #42 (#420)'; ${PUSH}`);
    await world.carryOut(ask('revert', { pullRequest: 42 }), { hosted: true });
    expect(scripts(world, 'main')).toEqual(['later.js', 'next.js', 'other.js']);
  });

  test('a checkout fetches the merge, and offers to pull it', async () => {
    const world = World.create(`${merged(MERGES.squash)}; git reset -q --hard main~2
git update-ref refs/remotes/origin/main main`);
    await world.carryOut([ask('revert', { pullRequest: 42 }), 'Pull main first, then do it']);
    expect(world.sh('ls *.js').split('\n')).toEqual(['later.js', 'other.js']);
  });

  test('says what it cannot know', async () => {
    const world = World.create(merged(MERGES.squash));
    expect((await world.say(ask('revert', { pullRequest: 4 }))).text).toContain(
      'no commit on main says that it merged #4',
    );
    expect((await world.say(ask('rebase', { pullRequest: 42 }))).text).toContain('cannot tell which branch');
    expect(
      (await world.say(ask('revert', { pullRequest: { number: 42, url: 'https://example.com/acme/other/pull/42' } })))
        .text,
    ).toContain('another repository');
  });
});
