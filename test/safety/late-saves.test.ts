import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { hook } from '../support/hooks.js';
import { PUSHED_TOPIC } from '../support/situations.js';
import { World } from '../support/world.js';
import { onFirstCall } from './git-wrapper.js';
import { killAfterWrite } from './victim.js';

const EDITS = 'echo edit >>README.md; echo edit >>lines.txt';
const RESHAPED =
  'git switch -qc other; git rm -qr lines.txt src; save lines.txt/inner Inner; save src Flat; save new.txt New; git switch -q main';
const WHILE_WRITING = "*'mulligan: pin'*";

/** Runs a script just before or after this process next moves or links a file of this name. */
function around(call: 'renameSync' | 'linkSync', name: string, when: 'before' | 'after', act: () => void) {
  const real = fs[call];
  const spy = vi.spyOn(fs, call).mockImplementation((from, to) => {
    const isIt = String(to).endsWith(`/${name}`);
    if (isIt) spy.mockRestore();
    if (isIt && when === 'before') act();
    real(from, to);
    if (isIt && when === 'after') act();
  });
  onTestFinished(() => spy.mockRestore());
}

async function approveWhile(world: World, request: string, arrange: () => void) {
  const { plan } = await world.preview(request);
  arrange();
  const done = await world.say({ type: 'approve', planId: plan.id });
  expect(done.kind, done.text).toBe('done');
  expect(fs.existsSync(path.join(world.checkout, '.git/mulligan-replaced'))).toBe(false);
  return done.text;
}

describe('a file that is saved during an approval', () => {
  test.each(['pre-push', 'reference-transaction'])('by a %s hook stays, and is named', async (name) => {
    const world = World.create(`${PUSHED_TOPIC}; save lines.txt Last; git push -q`);
    const text = await approveWhile(world, 'drop the last commit and then force push', () =>
      world.sh(hook(name, 'echo late >lines.txt')),
    );
    expect(world.read('lines.txt')).toBe('late\n');
    expect(text).toMatch('something changed lines.txt');
  });

  test.each([
    ['just before it is taken away', 'renameSync', 'before'],
    ['between that and its successor', 'renameSync', 'after'],
    ['just after its successor is in place', 'linkSync', 'after'],
  ] as const)('%s stays, and the other files are written', async (_, call, when) => {
    const world = World.create(EDITS);
    await approveWhile(world, 'discard my changes', () =>
      around(call, 'lines.txt', when, () => world.sh('echo late >lines.txt')),
    );
    expect([world.read('lines.txt'), world.snapshot().status]).toEqual(['late\n', ' M lines.txt']);
  });

  test('through a descriptor that was opened earlier stays', async () => {
    const world = World.create(EDITS);
    const descriptor = fs.openSync(path.join(world.checkout, 'README.md'), 'a');
    onTestFinished(() => fs.closeSync(descriptor));
    await approveWhile(world, 'discard my changes', () =>
      around('linkSync', 'lines.txt', 'after', () => fs.writeSync(descriptor, 'late\n')),
    );
    expect(world.read('README.md')).toBe('Begin\nedit\nlate\n');
  });

  test('twice keeps both versions', async () => {
    const world = World.create(EDITS);
    const text = await approveWhile(world, 'discard my changes', () => {
      around('renameSync', 'lines.txt', 'before', () => world.sh('echo first >lines.txt'));
      around('linkSync', 'lines.txt', 'after', () => world.sh('echo second >lines.txt'));
    });
    expect(world.sh('cat lines.txt lines.txt.mulligan-saved')).toBe('second\nfirst');
    expect(text).toMatch('I kept that version as lines.txt.mulligan-saved');
  });

  test.each([
    ['where a new file goes', 'new.txt', 'new.txt'],
    ['where a folder goes', 'lines.txt', 'lines.txt.mulligan-saved'],
    ['in a folder that becomes a file', 'src/main.js', 'src.mulligan-saved/main.js'],
    ['for the first time in such a folder', 'src/fresh.js', 'src/fresh.js'],
  ])('%s survives', async (_, saved, found) => {
    const world = World.create(RESHAPED);
    const text = await approveWhile(world, 'switch to other', () =>
      onFirstCall(world, WHILE_WRITING, `echo late >${saved}`),
    );
    expect(world.read(found)).toBe('late\n');
    expect(text).toMatch(found.includes('saved') ? found : 'I kept what was saved');
  });

  test('survives a crash while it is out of its place', async () => {
    const world = World.create(
      `${EDITS}; ${hook('reference-transaction', '[ -e ../once ] || echo late | tee ../once >README.md')}`,
    );
    const { plan } = await world.preview('discard my changes');
    killAfterWrite(world, { planId: plan.id }, 2);
    expect(world.read('README.md')).toBe('Begin\n');
    expect((await world.say('status')).text).toMatch('README.md');
    expect([world.read('README.md'), world.snapshot().status]).toEqual(['late\n', ' M README.md']);
  });

  test('keeps the stash that was to be written there', async () => {
    const world = World.create(`${EDITS}; git stash -q`);
    const { stashes } = world.snapshot();
    await approveWhile(world, 'git stash pop', () => onFirstCall(world, WHILE_WRITING, 'echo late >lines.txt'));
    expect([world.read('lines.txt'), world.snapshot().stashes]).toEqual(['late\n', stashes]);
  });
});

test('what is staged during an approval stays staged', async () => {
  const world = World.create(`${EDITS}; git add -u`);
  await approveWhile(world, 'discard my changes', () =>
    onFirstCall(world, WHILE_WRITING, 'echo late >lines.txt; git add lines.txt; echo later >lines.txt'),
  );
  expect(world.sh('git show :lines.txt; cat lines.txt')).toBe('late\nlater');
});

test.each([1, 2])('a stash made during the drop of one of %i is not the one that goes', async (count) => {
  const world = World.create(`for n in $(seq ${count}); do echo $n >>lines.txt; git stash -qm old$n; done`);
  await approveWhile(world, 'git stash drop', () =>
    onFirstCall(world, WHILE_WRITING, 'echo late >>lines.txt; git stash -qm late'),
  );
  expect(world.sh('git stash list --format=%gs')).toBe(count === 1 ? 'On main: late' : 'On main: late\nOn main: old1');
});
