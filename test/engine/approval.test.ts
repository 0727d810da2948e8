import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { PUSHED_TOPIC, TWO_COMMITS } from '../support/situations.js';
import { World } from '../support/world.js';

const KEEP = 'undo my last two commits but keep them on a branch called spare';

describe('approval', () => {
  test.each([
    ['a new commit', TWO_COMMITS, KEEP, 'save three.txt Three', /main moved from \w+ to \w+/],
    ['a switch of branch', TWO_COMMITS, KEEP, 'git switch -qc other', /checkout moved to other/],
    ['the name being taken', TWO_COMMITS, KEEP, 'git branch spare HEAD~', /spare was created/],
    ['an edit', 'echo one >>README.md', 'discard my changes', 'echo two >>README.md', /README.md was edited/],
    ['a file appearing where a folder must go', 'rm -r src', 'discard my changes', 'echo new >src', /src appeared/],
    ['garbage collection', TWO_COMMITS, 'revert the last commit', 'git gc -q --prune=now', /have gone/],
  ])('is refused after %s', async (_, given, request, meanwhile, cause) => {
    const world = World.create(given);
    const { plan } = await world.preview(request);
    world.sh(meanwhile);
    const moved = world.snapshot();
    const reply = await world.say({ type: 'approve', planId: plan.id });
    expect(reply).toMatchObject({
      kind: 'refusal',
      text: expect.stringMatching(cause),
      choices: [{ label: 'Preview it again' }],
    });
    expect(world.snapshot()).toEqual(moved);
  });

  test("is refused after a colleague's push", async () => {
    const world = World.create(PUSHED_TOPIC);
    const { plan } = await world.preview('undo the last commit on topic', { hosted: true });
    world.sh('colleague save late.txt Late; git push -q');
    const moved = world.snapshot();
    expect((await world.say({ type: 'approve', planId: plan.id }, { hosted: true })).text).toMatch('topic moved');
    expect(world.snapshot()).toEqual(moved);
    expect((await world.preview('1', { hosted: true })).text).toMatch('1 commit by Colleague');
  });

  test('is not put off by unrelated changes', async () => {
    const world = World.create(TWO_COMMITS);
    await world.preview(KEEP);
    world.sh('git branch idea; echo edit >>README.md');
    expect((await world.say('yes')).kind).toBe('done');
  });

  test('applies once, even when the old state has returned', async () => {
    const world = World.create(TWO_COMMITS);
    const start = world.snapshot();
    const { plan } = await world.carryOut(KEEP);
    await world.carryOut('undo that');
    expect((await world.say({ type: 'approve', planId: plan?.id ?? '' })).text).toMatch(
      'already carried out, as operation 1',
    );
    expect(world.snapshot()).toEqual(start);
  });

  test('expires after 15 minutes', async () => {
    const world = World.create(TWO_COMMITS);
    const start = world.snapshot();
    await world.preview(KEEP);
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 15 * 60_000 + 1000 });
    onTestFinished(() => void vi.useRealTimers());
    expect((await world.say('yes')).text).toMatch('expired');
    expect(world.snapshot()).toEqual(start);
  });

  test('is impossible once cancelled or replaced', async () => {
    const world = World.create(TWO_COMMITS);
    const first = await world.preview(KEEP);
    const second = await world.preview('make it one');
    expect((await world.say('no')).text).toMatch('Cancelled');
    for (const { plan } of [first, second])
      expect((await world.say({ type: 'approve', planId: plan.id })).text).toMatch('cancelled or replaced');
  });

  test('moves no ref where the remote rejects one of two', async () => {
    const world = World.create(
      `${PUSHED_TOPIC}; printf '#!/bin/sh\\ntest "$1" != refs/heads/topic\\n' >../origin.git/hooks/update; chmod +x ../origin.git/hooks/update`,
    );
    const start = world.snapshot();
    await world.preview(KEEP, { hosted: true });
    expect(await world.say('yes', { hosted: true })).toMatchObject({
      kind: 'refusal',
      text: expect.stringMatching('hook declined'),
    });
    expect(world.snapshot()).toEqual(start);
    expect((await world.say('what did you do?', { hosted: true })).text).toMatch('changed nothing');
  });

  test('signs new commits where the user signs', async () => {
    const world = World.create(
      `ssh-keygen -q -t ed25519 -N '' -f ../key; git config gpg.format ssh; git config user.signingKey "$PWD/../key"; git config commit.gpgSign true`,
    );
    expect((await world.preview('revert the last commit')).text).toMatch('ids may change');
    const done = await world.say('yes');
    expect(world.sh('git cat-file commit HEAD')).toMatch('BEGIN SSH SIGNATURE');
    expect(done.plan?.refs[0]?.to).toBe(world.sh('git rev-parse HEAD'));
  });
});
