import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Database } from '../../src/journal/connection.js';
import { Plans } from '../../src/journal/plans.js';
import { DIRTY, PUSHED_TOPIC, TOPIC, TWO_COMMITS } from '../support/situations.js';
import { World } from '../support/world.js';
import { colleaguePushes, onFirstCall } from './git-wrapper.js';
import { type Approval, killAfter, killAfterCall, killAfterWrite } from './victim.js';

const KEEP = 'undo my last two commits but keep them on a branch called spare';
const STASH_AND_RESET = 'stash my changes, then throw away my last two commits';
const EDITS = 'echo edit >>README.md; echo edit >>lines.txt; echo edit >>src/main.js';
const PINNED = "*'mulligan: pin'*";
const REFS_MOVED = "'update-ref -m mulligan: '[!p]*";
const FINISHED = /Operation \d .* was interrupted\. I have now finished it/;
const ROLLED_BACK = /I was interrupted .* rolled it back/;

async function previewed(given: string, request: string, hosted = false) {
  const world = World.create(given);
  const start = world.snapshot();
  const { plan } = await world.preview(request, { hosted });
  return { world, start, approval: { planId: plan.id, hosted } };
}

const approve = (world: World, { planId, hosted }: Approval) => world.say({ type: 'approve', planId }, { hosted });
const journalOf = (world: World) => path.join(world.checkout, '.git', 'mulligan', 'journal.sqlite');

describe('a killed process', () => {
  const afterCall = { when: 'each git call', kill: killAfterCall };
  test.each([
    {
      ...afterCall,
      what: 'refs, files, the index and a stash',
      given: `${TWO_COMMITS}; ${DIRTY}`,
      say: STASH_AND_RESET,
    },
    { ...afterCall, what: 'a hosted push of two refs', given: PUSHED_TOPIC, say: KEEP, hosted: true },
    {
      when: 'each file write',
      kill: killAfterWrite,
      what: 'a switch where a file becomes a folder',
      given:
        'git switch -qc other; git rm -qr lines.txt src; save lines.txt/inner Inner; save src Flat; git switch -q main',
      say: 'switch to other',
    },
  ])(
    'is settled after $when, in $what',
    async ({ kill, given, say, hosted = false }) => {
      const original = World.create(given);
      const start = original.snapshot();
      // A checkout's journal is copied with it, so every copy can apply the very same plan.
      const shared = hosted ? undefined : await original.preview(say);
      const finished = [];
      for (let nth = 1; ; nth += 1) {
        const world = original.twin();
        const approval = { planId: (shared ?? (await world.preview(say, { hosted }))).plan.id, hosted };
        kill(world, approval, nth);
        const { text } = await world.say('status', { hosted });
        const found = world.snapshot();
        if (!text.includes('interrupted')) {
          expect(found).not.toEqual(start);
          expect(finished.length).toBeGreaterThan(1);
          for (const state of finished) expect(state).toEqual(found);
          return;
        }
        if (ROLLED_BACK.test(text)) expect(found).toEqual(start);
        else {
          expect(text).toMatch(FINISHED);
          expect(text).not.toMatch('left alone');
          expect((await approve(world, approval)).text).toMatch('already carried out');
          finished.push(found);
        }
        await world.restart();
      }
    },
    600_000,
  );

  test('leaves a plan that was rolled back to be approved again', async () => {
    const { world, approval } = await previewed(TWO_COMMITS, KEEP);
    killAfter(world, approval, PINNED);
    expect(await approve(world, approval)).toMatchObject({ kind: 'done', text: expect.stringMatching(ROLLED_BACK) });
  });

  test('is finished around edits made since, and can be undone', async () => {
    const { world, start, approval } = await previewed(EDITS, 'discard my changes');
    killAfterWrite(world, approval, 2);
    world.sh('cp README.md ../discarded; echo since >>README.md');
    expect((await world.say('status')).text).toMatch('finished it. I left alone what has changed since: README.md');
    expect(world.read('README.md')).toBe('Begin\nsince\n');
    expect(world.sh('git diff --name-only')).toBe('README.md');
    world.sh('cp ../discarded README.md');
    await world.carryOut('undo that');
    expect(world.snapshot()).toEqual(start);
  });

  test('is not finished over a commit made since', async () => {
    const { world, approval } = await previewed(TWO_COMMITS, 'git reset --hard HEAD~2');
    killAfter(world, approval, REFS_MOVED);
    world.sh('save mine.txt Mine');
    const movedOn = world.snapshot();
    expect((await world.say('status')).text).toMatch('Since then main moved');
    expect(world.snapshot()).toEqual(movedOn);
  });

  test('keeps a stash that it could not write out in full, and brings back none dropped since', async () => {
    const { world, approval } = await previewed(
      `echo old >>README.md; git stash -qm old; ${EDITS}; git stash -qm new`,
      'git stash pop',
    );
    killAfterWrite(world, approval, 1);
    world.sh("echo since >>lines.txt; git stash drop -q 'stash@{1}'");
    expect((await world.say('status')).text).toMatch('changed since: lines.txt');
    expect(world.sh('git stash list --format=%gs')).toBe('On main: new');
  });

  test('is finished between an index entry and its flags', async () => {
    const { world, start } = await previewed('echo new >new.txt; git add -N new.txt', 'stage new.txt');
    await world.say('yes');
    killAfter(world, { planId: (await world.preview('undo that')).plan.id }, '*--index-info');
    expect((await world.say('status')).text).toMatch(FINISHED);
    expect(world.snapshot()).toEqual(start);
  });

  test('is finished while forgetting', async () => {
    const world = World.create(EDITS);
    await world.carryOut('discard my changes');
    killAfter(world, { planId: (await world.preview('forget the pins')).plan.id }, "*'mulligan: forget'*");
    expect((await world.say('status')).text).toMatch(FINISHED);
    expect(world.sh('git for-each-ref refs/mulligan')).toBe('');
    expect((await world.say('undo operation 1')).text).toMatch('I have no operation 1');
  });

  test('is settled by an approval that was already under way', async () => {
    const { world, approval } = await previewed(TWO_COMMITS, 'git reset --hard HEAD~2');
    const input = { type: 'text', text: 'create a branch called idea at origin/main' } as const;
    const other = await (await world.bot()).handle({ conversation: 'other', input });
    // An approval is noted after catching up and before the lock is taken, so the other process dies just then.
    const spy = vi
      .spyOn(Plans.prototype, 'approve')
      .mockImplementationOnce(() => killAfter(world, approval, REFS_MOVED));
    onTestFinished(() => spy.mockRestore());
    const reply = await approve(world, { planId: other.plan?.id ?? '' });
    expect(reply.text).toMatch(FINISHED);
    expect(world.sh('git status --porcelain; ls')).toBe('README.md\nlines.txt\nsrc');
  });

  test("waits for a dead git's lock, answering but applying nothing meanwhile", async () => {
    const { world, approval } = await previewed(TWO_COMMITS, 'git reset --hard HEAD~2');
    killAfter(world, approval, REFS_MOVED);
    world.sh('touch .git/index.lock');
    expect(await world.say('status')).toMatchObject({
      kind: 'answer',
      text: expect.stringMatching(/cannot settle it yet.*index\.lock/s),
    });
    await world.preview('create a branch called idea');
    expect((await world.say('yes')).text).toMatch('operation 1 must be settled first');
    world.sh('rm .git/index.lock');
    expect(await world.say('yes')).toMatchObject({ kind: 'done', text: expect.stringMatching(FINISHED) });
    expect(world.sh('git status --porcelain')).toBe('');
  });

  test('is reported at the next message when the timer settled it', async () => {
    const { world, approval } = await previewed(PUSHED_TOPIC, KEEP, true);
    killAfter(world, approval, 'push*');
    await (await world.bot(true)).watch();
    expect((await world.say('status', { hosted: true })).text).toMatch(FINISHED);
    expect((await world.say('status', { hosted: true })).text).not.toMatch(FINISHED);
  });
});

describe('a push whose answer is lost', () => {
  const HANG_UP = 'echo "fatal: the remote end hung up unexpectedly" >&2; exit 128';
  const UNHEARD = 'git "$@" >/dev/null 2>&1';
  const AHEAD = `${PUSHED_TOPIC}; save more.txt More`;

  test('is done where it arrived, and the tracking ref follows', async () => {
    const { world, approval } = await previewed(AHEAD, 'push');
    onFirstCall(world, 'push*', `${UNHEARD}; git update-ref refs/remotes/origin/topic topic~; ${HANG_UP}`);
    expect((await approve(world, approval)).kind).toBe('done');
    expect(world.sh('git rev-parse origin/topic')).toBe(world.sh('git rev-parse topic'));
  });

  test.each([
    ['forwards', AHEAD, 'push', false],
    ['backwards', PUSHED_TOPIC, 'undo the last commit on topic', true],
  ])("is told from a colleague's push, going %s", async (_, given, request, hosted) => {
    for (const arrives of [true, false]) {
      const { world, approval } = await previewed(given, request, hosted);
      onFirstCall(world, 'push*', `${arrives ? UNHEARD : ':'}; ${colleaguePushes(world, 'topic')}; ${HANG_UP}`);
      expect((await approve(world, approval)).kind).toBe(arrives ? 'done' : 'error');
      expect(world.sh('git -C ../origin.git log -1 --format=%s topic')).toBe('Late');
    }
  });

  test('holds up no other work while the remote is out of reach', async () => {
    const { world, approval } = await previewed(TOPIC, 'push');
    onFirstCall(world, 'push*', `${UNHEARD}; mv ../origin.git ../away.git; ${HANG_UP}`);
    expect((await approve(world, approval)).text).toMatch('cannot yet tell whether the push arrived');
    expect((await world.carryOut('create a branch called idea')).text).toMatch('cannot settle it yet');
    expect((await approve(world, approval)).text).toMatch('has begun as operation 1');
    world.sh('mv ../away.git ../origin.git');
    expect((await world.say('status')).text).toMatch(FINISHED);
    expect(world.sh("git rev-parse --abbrev-ref 'topic@{upstream}'")).toBe('origin/topic');
  });
});

describe('a full disk', () => {
  /** From the second file on, this many writes fail. */
  function fillDisk(failures: number) {
    const write = fs.writeFileSync;
    let count = 0;
    const spy = vi.spyOn(fs, 'writeFileSync').mockImplementation((...args) => {
      count += 1;
      if (count > 1 && count <= 1 + failures)
        throw Object.assign(new Error('ENOSPC: no space left on device, write'), { code: 'ENOSPC' });
      write(...args);
    });
    onTestFinished(() => spy.mockRestore());
    return () => spy.mockRestore();
  }

  test('rolls the operation back', async () => {
    const { world, start, approval } = await previewed(`${TWO_COMMITS}; ${EDITS}`, STASH_AND_RESET);
    fillDisk(1);
    expect((await approve(world, approval)).text).toMatch('The disk is full');
    expect(world.snapshot()).toEqual(start);
  });

  test('that stops the rollback too leaves the work in a stash, and is settled once there is room', async () => {
    const { world, start, approval } = await previewed(EDITS, 'stash my changes');
    const makeRoom = fillDisk(Infinity);
    expect((await approve(world, approval)).text).toMatch(/stopped halfway.*no space left/);
    expect(world.sh('git stash show --name-only')).toBe('README.md\nlines.txt\nsrc/main.js');
    makeRoom();
    expect((await world.say('status')).text).toMatch(FINISHED);
    await world.carryOut('undo that');
    expect(world.snapshot()).toEqual(start);
  });
});

describe('a damaged journal', () => {
  const damage = (world: World, statement: string) => new Database(journalOf(world)).exec(statement).close();

  test.each([
    ['garbage', (file: string) => fs.writeFileSync(file, 'garbage '.repeat(1000))],
    ['truncated', (file: string) => fs.truncateSync(file, 6000)],
  ])('that is %s is named, and moving it aside is enough', async (_, spoil) => {
    const world = World.create(EDITS);
    const edited = world.sh('git hash-object README.md');
    await world.carryOut('discard my changes');
    const whole = world.snapshot();
    await world.restart();
    spoil(journalOf(world));
    expect(await world.say('undo that').then(({ text }) => text, String)).toMatch(
      /journal is damaged.*journal\.sqlite/,
    );
    expect(world.snapshot()).toEqual(whole);
    await world.restart();
    fs.rmSync(journalOf(world));
    await world.carryOut('create a branch called idea');
    expect(world.sh(`git gc -q --prune=now; git cat-file blob ${edited}`)).toBe('Begin\nedit');
  });

  test('with a bad plan applies nothing', async () => {
    const { world, start, approval } = await previewed(TWO_COMMITS, KEEP);
    damage(world, 'UPDATE plans SET plan = substr(plan, 1, 80)');
    expect((await approve(world, approval)).text).toMatch('entry in my journal is damaged');
    expect(world.snapshot()).toEqual(start);
    await world.carryOut(KEEP);
  });

  test('with a bad interrupted operation says so once, and goes on working', async () => {
    const world = World.create(TWO_COMMITS);
    await world.carryOut(KEEP);
    const whole = world.snapshot();
    damage(world, "UPDATE operations SET status = 'applying', plan = '{'");
    expect((await world.say('status')).text).toMatch('git for-each-ref refs/mulligan/1');
    expect(world.snapshot()).toEqual(whole);
    expect((await world.carryOut('create a branch called idea')).text).not.toMatch('damaged');
  });
});
