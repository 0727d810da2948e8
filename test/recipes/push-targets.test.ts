import { describe, expect, test } from 'vitest';
import { Journal } from '../../src/journal/journal.js';
import { checkNoChange, checkRecipe } from '../support/check-recipe.js';
import { bare, colleaguePushes, refsEverywhere } from '../support/remotes.js';
import { PUSHED_TOPIC, TOPIC } from '../support/situations.js';
import { ask, REDO, UNDO, World } from '../support/world.js';

const FORK = `${bare('fork')}; git push -q ../fork.git main`;
/** topic is on origin and the fork, and has one commit that neither has. */
const AHEAD = `${FORK}; ${PUSHED_TOPIC}; git push -q ../fork.git topic; save more.txt 'Add more'`;
const BOTH_URLS = 'git remote set-url --add origin ../fork.git';
const tipAt = (world: World, repository: string, ref = 'topic') =>
  world.sh(`git -C ../${repository}.git rev-parse ${ref}`);
const remotesOf = (world: World) => refsEverywhere(world).replace(/\n\.git\n.*/s, '');

describe('a push goes where git would send it', () => {
  test.each<[string, string, string[]?]>([
    ['a path as the remote', 'git config branch.topic.remote ../fork.git'],
    ['a path as pushRemote', 'git config branch.topic.pushRemote ../fork.git'],
    ['a path as pushDefault', 'git config remote.pushDefault ../fork.git'],
    [
      'pushRemote over pushDefault',
      'git remote add fork ../fork.git; git fetch -q fork; git config remote.pushDefault origin; git config branch.topic.pushRemote fork',
    ],
    [
      'a remote and no merge',
      'git config branch.topic.remote ../fork.git; git config --unset branch.topic.merge; git config push.default current',
    ],
    ['pushurl', 'git config remote.origin.pushurl ../fork.git'],
    [
      'pushurl, with a fetch URL that is gone',
      'git config remote.origin.pushurl ../fork.git; git remote set-url origin ../gone',
    ],
    ['two URLs', BOTH_URLS],
    ['two URLs, of which one lags', `${BOTH_URLS}; git -C ../fork.git update-ref refs/heads/topic topic~1`],
    ['two URLs, of which one has it all', `git push -q; ${BOTH_URLS}`],
    ['insteadOf', 'git config url.../fo.insteadOf short:; git config branch.topic.remote short:rk.git'],
    [
      'the longest insteadOf',
      'git config url.../no.insteadOf s:; git config url.../fork.git.insteadOf s:app; git remote set-url origin s:app',
    ],
    ['pushInsteadOf', 'git config url.../fork.pushInsteadOf ../origin'],
    [
      'pushurl over pushInsteadOf',
      'git config url.../fork.pushInsteadOf ../origin; git config remote.origin.pushurl ../origin.git',
    ],
    [
      'a URL that is rewritten only once',
      'git config url.../fork.pushInsteadOf ../origin; git config url.../origin.insteadOf ../fork',
    ],
    ['a push refspec', "git config remote.origin.push 'refs/heads/topic:refs/heads/review'"],
    ['a push refspec for review', "git config remote.origin.push 'HEAD:refs/for/main'"],
    [
      'push refspecs for several branches',
      "git config remote.origin.push 'refs/heads/*:refs/heads/me/*'",
      ['Push me/main too'],
    ],
    [
      'push.default=upstream',
      'git push -qu origin topic~1:refs/heads/other; git branch -qu origin/other; git config push.default upstream',
    ],
    ['push.default=current', 'git branch -qu origin/main; git config push.default current'],
    [
      'push.default=matching',
      'git branch -f main topic~3; git branch spare; git config push.default matching',
      ['Push main too'],
    ],
    [
      'a fetch refspec with other names',
      "git config remote.origin.fetch '+refs/heads/*:refs/remotes/up/*'; git fetch -q",
    ],
    [
      'push.followTags',
      'git config push.followTags true; git tag -am Old old main; git tag -am New new; git tag light; git tag -am Off off $(git commit-tree -m Off HEAD^{tree})',
    ],
  ])('%s', async (name, given, answers = []) => {
    const world = World.create(`${AHEAD}; ${given}`);
    const [byGit, byCommands] = [world.twin(), world.twin()];
    const before = remotesOf(world);
    const { plan } = await world.carryOut([ask('push'), ...answers]);
    byGit.sh('git push -q');
    expect(remotesOf(byGit)).not.toBe(before);
    expect(refsEverywhere(world)).toBe(refsEverywhere(byGit));
    expect(world.snapshot().config).toEqual(byGit.snapshot().config);
    byCommands.sh(plan?.commands.join('\n') ?? '');
    expect(remotesOf(byCommands)).toBe(remotesOf(byGit));
    // That one moves main, which is protected.
    if (name === 'push.default=matching') return;
    await world.carryOut(UNDO);
    expect(remotesOf(world)).toBe(before);
  });

  test('after `git push -u URL`, to that URL', async () => {
    const world = World.create(`${AHEAD}; git push -qu "file://$PWD/../fork.git" topic; save last.txt 'Add last'`);
    const { origin, config } = world.snapshot();
    await world.carryOut(ask('push'));
    expect(tipAt(world, 'fork')).toBe(world.sh('git rev-parse topic'));
    expect(world.snapshot()).toMatchObject({ origin, config });
  });

  test('with "." as the remote, to a branch here', () =>
    checkRecipe({
      given: `${TOPIC}; git branch -qu main; git config push.default upstream`,
      say: ask('push'),
      likeGit: 'git push',
    }));

  test('to a mirror, without forcing or deleting', async () => {
    const world = World.create(`${AHEAD}; git push -q origin main:only-there; git config remote.origin.mirror true`);
    const pasted = world.twin();
    const { text, plan } = await world.preview(ask('push'));
    expect(text).toContain('origin is a mirror');
    await world.say({ type: 'approve', planId: plan.id });
    expect(world.snapshot().origin).toMatchObject({
      'refs/heads/topic': world.sh('git rev-parse topic'),
      'refs/heads/only-there': world.sh('git rev-parse main'),
    });
    pasted.sh(plan.commands.join('\n'));
    expect(remotesOf(pasted)).toBe(remotesOf(world));
  });

  test.each([
    ['git config branch.topic.remote removed', 'There is no remote called removed'],
    ['git config push.default nothing', 'push.default is "nothing"'],
    ['git config remote.origin.push refs/heads/main', 'remote.origin.push chooses other branches'],
    ['git branch -qu main', 'this repository itself'],
  ])('asks where git would not push: %s', (given, reason) =>
    checkNoChange({ given: `${AHEAD}; ${given}`, say: ask('push'), kind: 'question', mentions: [reason] }),
  );

  test('a branch is deleted and renamed where it was pushed', async () => {
    const world = World.create(`${AHEAD}; git config branch.topic.remote ../fork.git`);
    const { origin } = world.snapshot();
    await world.carryOut(ask('rename_branch', { branch: 'topic', newName: 'login', where: 'both' }));
    expect(world.sh('git ls-remote --heads ../fork.git | cut -f2')).toBe('refs/heads/login\nrefs/heads/main');
    await world.carryOut(ask('delete_branch', { branches: ['login'], where: 'remote' }));
    expect(world.sh('git ls-remote --heads ../fork.git | cut -f2')).toBe('refs/heads/main');
    expect(world.snapshot().origin).toEqual(origin);
  });
});

describe('the repository that is pushed to is the one that is asked', () => {
  const PUSHURL = `${AHEAD}; git config remote.origin.pushurl ../fork.git`;

  test('work there stops a push, and work at the fetch URL does not', async () => {
    await checkNoChange({
      given: `${PUSHURL}; ${colleaguePushes('guide.md', 'topic', 'fork')}`,
      say: ask('push'),
      kind: 'refusal',
      mentions: ['would reject', 'git pull ../fork.git topic'],
    });
    const world = World.create(`${PUSHURL}; ${colleaguePushes('guide.md', 'topic')}`);
    expect((await world.preview(ask('push'))).text).toContain('Pushes to origin go to ../fork.git');
  });

  test('a lease that fails says what moved there', async () => {
    const world = World.create(PUSHURL);
    const { plan } = await world.preview(ask('push'));
    world.sh(colleaguePushes('guide.md', 'topic', 'fork'));
    const reply = await world.say({ type: 'approve', planId: plan.id });
    expect(reply.text).toContain(`to ${tipAt(world, 'fork').slice(0, 7)}, so I changed nothing`);
  });

  test('its default branch is protected', () =>
    checkNoChange({
      given: `${FORK}; git config branch.main.remote ../fork.git; git commit -q --amend -m Reworded`,
      say: ask('push', { force: true }),
      kind: 'refusal',
      mentions: ['protected'],
    }));

  test('"undo my last push" returns to what that repository had', async () => {
    const world = World.create(`${PUSHURL}; git -C ../fork.git update-ref refs/heads/topic topic~2`);
    const before = remotesOf(world);
    await world.carryOut(ask('push'));
    await world.carryOut(ask('undo_push'));
    expect(remotesOf(world)).toBe(before);
  });

  test('URLs that disagree are overwritten only by force', async () => {
    const { world } = await checkNoChange({
      given: `${AHEAD}; git push -q; ${BOTH_URLS}; ${colleaguePushes('guide.md', 'topic', 'fork')}`,
      say: ask('push'),
      kind: 'refusal',
      mentions: ['disagree about topic'],
    });
    const before = remotesOf(world);
    expect((await world.preview(ask('push', { force: true }))).text).toMatch(/would lose.*Write guide.md/);
    await world.carryOut(ask('push', { force: true }));
    expect(tipAt(world, 'fork')).toBe(world.sh('git rev-parse topic'));
    await world.carryOut(UNDO);
    expect(remotesOf(world)).toBe(before);
  });

  test('a second URL that refuses is named, and the next push catches it up', async () => {
    const world = World.create(`${AHEAD}; ${BOTH_URLS}; git -C ../fork.git config receive.maxInputSize 1`);
    expect((await world.carryOut(ask('push'))).text).toContain('reached ../origin.git, but failed at ../fork.git');
    expect(tipAt(world, 'fork')).not.toBe(tipAt(world, 'origin'));
    world.sh('git -C ../fork.git config --unset receive.maxInputSize');
    await world.carryOut(ask('push'));
    expect(tipAt(world, 'fork')).toBe(tipAt(world, 'origin'));
  });
});

describe('when a URL changes', () => {
  test.each([
    ['', 'git remote set-url origin ../fork.git'],
    ['', 'git config url.../fork.pushInsteadOf ../origin'],
    ['', BOTH_URLS],
    ['', 'git remote remove origin'],
    ['git config branch.topic.remote ../fork.git', 'git config branch.topic.remote origin'],
  ])('a waiting plan goes stale: %s %s', async (given, change) => {
    const world = World.create(`${AHEAD}; ${given}`);
    const before = remotesOf(world);
    const { plan } = await world.preview(ask('push'));
    world.sh(change);
    expect((await world.say({ type: 'approve', planId: plan.id })).text).toMatch(/Since that preview, .*(URL|remote)/);
    expect(remotesOf(world)).toBe(before);
  });

  test.each([
    ['git remote set-url origin ../fork.git', [UNDO]],
    ['git remote set-url origin ../fork.git', [ask('undo_push'), '1']],
    ['git remote rename origin old; git remote add origin ../fork.git', [UNDO]],
  ])('an undo goes to the old one: %s (%#)', async (change, words) => {
    const world = World.create(AHEAD);
    const [old, pushed] = [tipAt(world, 'origin'), world.sh('git rev-parse topic')];
    await world.carryOut(ask('push'));
    world.sh(`git push -q ../fork.git topic; ${change}`);
    await world.carryOut(words);
    expect([tipAt(world, 'origin'), tipAt(world, 'fork')]).toEqual([old, pushed]);
    await world.carryOut(REDO);
    expect(tipAt(world, 'origin')).toBe(pushed);
  });
});

test('a push of release 0.1.0, which names no URL, can be undone', async () => {
  const world = World.create(AHEAD);
  const [from, to] = [tipAt(world, 'origin'), world.sh('git push -q; git rev-parse topic')];
  const parts = ['refs', 'index', 'files', 'stashes', 'config', 'gitFiles', 'pullRequests'];
  const state = (id: string) => ({
    ...Object.fromEntries(parts.map((part) => [part, []])),
    head: [['HEAD', 'refs/heads/topic']],
    remoteRefs: [['origin:refs/heads/topic', id]],
  });
  const plan = JSON.stringify({ summary: 'push', before: state(from), after: state(to), newCommits: [], links: [] });
  const journal = new Journal(`${world.checkout}/.git/mulligan`);
  const provenance = { planId: 'old', conversation: 'test', requester: 'me@example.com', intent: 'push' };
  journal.operations.finish(
    journal.operations.begin({ ...provenance, worktree: '', summary: 'push', links: '[]', plan }),
    '[]',
  );
  journal.close();
  await world.carryOut(ask('undo_operation', { number: 1 }));
  expect(tipAt(world, 'origin')).toBe(from);
});

describe('a pull comes from where git would take it', () => {
  const FROM_FORK = `${FORK}; git config branch.main.remote ../fork.git; ${colleaguePushes('fork.md', 'main', 'fork')}; ${colleaguePushes('origin.md')}`;
  test.each([
    ['a path', FROM_FORK, ask('pull'), 'git pull'],
    [
      'a path, with a merge',
      `${FROM_FORK}; save own.txt Own; git config pull.rebase false`,
      ask('pull'),
      'git pull --no-edit',
    ],
    [
      'a path, with a rebase',
      `${FROM_FORK}; save own.txt Own`,
      ask('pull', { strategy: 'rebase' }),
      'git pull --rebase',
    ],
    [
      'a path, for a reset',
      `${FROM_FORK}; save own.txt Own`,
      ask('reset_to_remote'),
      'git fetch; git reset --hard FETCH_HEAD',
    ],
    [
      'this repository',
      `git branch -qt topic; save main.txt Main; git switch -q topic; save own.txt Own; git config pull.rebase false`,
      ask('pull'),
      'git pull --no-edit',
    ],
    [
      'other names',
      `git config remote.origin.fetch '+refs/heads/*:refs/remotes/up/*'; ${colleaguePushes('guide.md')}`,
      ask('pull'),
      'git pull',
    ],
    [
      'a branch that the refspecs leave out',
      `git -C ../origin.git branch side; git remote set-branches origin main; ${colleaguePushes('guide.md', 'side')}`,
      ask('pull', { source: 'side', remote: 'origin' }),
      'git pull origin side',
    ],
  ])('%s', async (_, given, say, likeGit) => {
    const { world } = await checkRecipe({ given, say, likeGit });
    expect(world.sh('git for-each-ref refs/remotes')).not.toMatch(/fork|side|mulligan/);
  });

  test('a fetch follows the refspecs, and says what it leaves', async () => {
    const world = World.create(
      `git push -q origin main:refs/pull/1/head main:gone; git -C ../origin.git branch -qD gone; git config fetch.prune true
       git config --add remote.origin.fetch '+refs/pull/*/head:refs/remotes/origin/pr/*'
       git config --add remote.origin.fetch 'refs/notes/*:refs/notes/*'`,
    );
    const { text } = await world.say(ask('fetch'));
    expect(world.sh('git rev-parse origin/pr/1')).toBe(world.sh('git rev-parse main'));
    expect(text).toContain('git would also prune origin/gone; fetch refs/notes/*:refs/notes/*');
    expect(text).not.toContain('pr/1 is gone');
  });
});
