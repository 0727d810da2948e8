import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { World } from '../support/world.js';
import { eventually, hasPseudoTerminal, lastSubject, onTerminal, run, runJson, TWO_UNPUSHED } from './command.js';

const CTRL_C = '\u0003';
const CTRL_D = '\u0004';
const UP = '\u001b[A';

test('piped lines are all handled, in order, up to exit', () => {
  const world = World.create(TWO_UNPUSHED);
  const input = 'undo my last commit\nyes\n\nundo that\nno\nexit\nstatus\n';
  const kinds = run(world, ['--json'], { input })
    .stdout.trim()
    .split('\n')
    .map((line) => JSON.parse(line).kind);
  expect(kinds).toEqual(['plan', 'done', 'error', 'plan', 'answer']);
  expect(lastSubject(world)).toBe('Add a');
});

test('the demo works with no git identity', () => {
  const world = World.create('', { start: false });
  const input = 'undo my last two commits but keep them on a branch\nyes\nundo that\nyes';
  const env = { GIT_CONFIG_GLOBAL: '/dev/null', TMPDIR: world.root };
  const { status, stdout, stderr } = run(world, ['demo', '--json'], { input, env });
  expect(status).toBe(0);
  expect(stderr).toContain('Things to say');
  expect(stdout.match(/(?<=^\{"kind":")\w+/gm)).toEqual(['plan', 'done', 'plan', 'done']);
});

describe.runIf(hasPseudoTerminal)('on a terminal', () => {
  test('only a yes typed after the preview approves', async () => {
    const world = World.create(TWO_UNPUSHED);
    const terminal = onTerminal(world);
    await terminal.sees('main> ');
    terminal.type('undo my last commit\ryes\r');
    await terminal.sees('typed ahead', 'Go ahead?', 'main> ');
    terminal.type('\r');
    await terminal.sees('main> ');
    expect(lastSubject(world)).toBe('Add b');
    terminal.type('yes\rexit\r');
    expect(await terminal.exited).toBe(0);
    expect(lastSubject(world)).toBe('Add a');
  });

  test('one request asks, ignores an early yes, and takes a change', async () => {
    const world = World.create(TWO_UNPUSHED);
    const terminal = onTerminal(world, 'undo my last commit');
    terminal.type('yes\r');
    await terminal.sees('typed ahead', 'Go ahead?', 'main> ');
    terminal.type('make it two\r');
    await terminal.sees('Go ahead?', 'main> ');
    terminal.type('y\r');
    expect(await terminal.exited).toBe(0);
    expect(lastSubject(world)).toBe('Add main');
  });

  test('Ctrl-C clears the line, then cancels the plan, and twice leaves', async () => {
    const world = World.create(TWO_UNPUSHED);
    const terminal = onTerminal(world);
    await terminal.sees('main> ');
    terminal.type(`never mind${CTRL_C}undo my last commit\r`);
    await terminal.sees('Go ahead?', 'main> ');
    terminal.type(CTRL_C);
    await terminal.sees('main> ');
    terminal.type(CTRL_C);
    await terminal.sees('again to leave', 'main> ');
    terminal.type(CTRL_C);
    expect(await terminal.exited).toBe(0);
    expect(runJson(world, 'yes').kind).toBe('refusal');
    expect(world.read('../state/history')).toBe('undo my last commit\n');
  });

  test('Ctrl-C does not reach git during an apply', async () => {
    const world = World.create(`${TWO_UNPUSHED}
      printf '#!/bin/sh\\ntouch ../started; until [ -e ../resume ] || [ ! -e ../started ]; do sleep 0.1; done' >../hook
      chmod +x ../hook`);
    const terminal = onTerminal(world, 'undo my last commit');
    await terminal.sees('Go ahead?', 'main> ');
    world.sh('mv ../hook .git/hooks/reference-transaction');
    terminal.type('yes\r');
    await eventually(() => expect(existsSync(`${world.root}/started`)).toBe(true));
    terminal.type(CTRL_C);
    world.sh('sleep 0.3; touch ../resume');
    expect(await terminal.exited).toBe(0);
    expect(lastSubject(world)).toBe('Add a');
  });

  test('the prompt shows an operation in progress, Tab completes, and Up recalls an earlier session', async () => {
    const world = World.create(`git switch -qc topic; save c.txt Ours; git switch -q main; save c.txt Theirs
      git merge topic || true`);
    const first = onTerminal(world);
    await first.sees('main (merge)> ');
    first.type('show the log of top');
    await first.sees('top');
    first.type('\t');
    await first.sees('ic');
    first.type('\r');
    await first.sees('Ours', 'main (merge)> ');
    first.type(CTRL_D);
    expect(await first.exited).toBe(0);

    const second = onTerminal(world);
    await second.sees('main (merge)> ');
    second.type(UP);
    await second.sees('show the log of topic');
  });
});
