import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import { World } from '../support/world.js';
import { eventually, hasPseudoTerminal, MAIN, placeOf, run, shellLine, TWO_UNPUSHED } from '../terminal/command.js';
import { connect, REVISIONS } from './client.js';

function hook(world: World, name: string, script: string) {
  fs.writeFileSync(`${world.checkout}/.git/hooks/${name}`, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
}

/** Says that it has begun, and waits to be let go. */
const holding = ({ root }: World) =>
  `echo $$ >${root}/began; while [ -d ${root} ] && [ ! -e ${root}/go ]; do sleep 0.05; done`;
const begun = ({ root }: World) => eventually(() => expect(fs.readFileSync(`${root}/began`, 'utf8')).toMatch(/\d/));
const letGo = ({ root }: World) => fs.writeFileSync(`${root}/go`, '');
const isPushed = (world: World) => world.sh('git -C ../origin.git log -1 --format=%s') === 'Add b';

/** By hand, because the SDK's client kills a server that is slow to leave. */
function start(world: World, [program, ...args]: [string, ...string[]] = [process.execPath, MAIN, 'mcp']) {
  const child = spawn(program, args, placeOf(world, { GIT_TERMINAL_PROMPT: undefined, SHELL: '/bin/sh' }));
  onTestFinished(() => void child.kill());
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  let id = 0;
  const send = (name: string, args = {}) =>
    child.stdin.write(
      `${JSON.stringify({ jsonrpc: '2.0', id: ++id, method: 'tools/call', params: { name, arguments: args } })}\n`,
    );
  async function use(name: string, args = {}) {
    send(name, args);
    for (;;) {
      // A terminal echoes the call.
      const { result } = JSON.parse((await lines.next()).value);
      if (result) return result.structuredContent;
    }
  }
  return { child, send, use, exited: once(child, 'exit') };
}

test.each(REVISIONS)("on %s, a hook gets neither the server's input nor its output", async (revision) => {
  const world = World.create(TWO_UNPUSHED);
  for (const name of ['pre-push', 'reference-transaction'])
    hook(world, name, `cat >>${world.root}/read; echo '{"from": "${name}"}'`);
  const { use, preview } = await connect(world, { revision, user: () => 'accept' });
  const [done] = await Promise.all([use('approve', await preview('push')), use('status'), use('status')]);
  expect([done.kind, isPushed(world)]).toEqual(['done', true]);
  expect(world.read('../read')).toContain('refs/heads/main');
  expect(world.read('../read')).not.toContain('jsonrpc');
});

test.runIf(hasPseudoTerminal)("a hook cannot prompt on the client's terminal", async () => {
  const world = World.create(TWO_UNPUSHED);
  hook(world, 'pre-push', `if (: </dev/tty) 2>/dev/null; then echo 'has a terminal'; exit 1; fi`);
  const { use } = start(world, ['script', '-qefc', `exec ${shellLine('mcp')}`, '/dev/null']);
  expect(await use('approve', { plan: (await use('push')).plan.id })).toMatchObject({ kind: 'done' });
});

test.each(['the end of its input', 'SIGTERM'])('at %s, it finishes the apply in hand and leaves', async (cause) => {
  const world = World.create(TWO_UNPUSHED);
  hook(world, 'pre-push', holding(world));
  const { child, send, use, exited } = start(world);
  send('approve', { plan: (await use('push')).plan.id });
  await begun(world);
  if (cause === 'SIGTERM') child.kill();
  else await new Promise((resolve) => child.stdin.end(resolve));
  letGo(world);
  expect([await exited, isPushed(world)]).toEqual([[0, null], true]);
});

test('a stalled fetch does not keep it, and is ended', async () => {
  const world = World.create();
  hook(world, 'stall', holding(world));
  world.sh('git config remote.origin.uploadpack "$PWD/.git/hooks/stall"');
  const { child, send, exited } = start(world);
  send('fetch');
  await begun(world);
  child.stdin.end();
  expect(await exited).toEqual([0, null]);
  await eventually(() => expect(world.sh('ps -o stat= -p $(cat ../began) || true')).toMatch(/^(Z.*)?$/));
});

test('an approval that is given up while it waits its turn is not applied', async () => {
  const world = World.create(TWO_UNPUSHED);
  hook(world, 'pre-push', holding(world));
  const { use, preview, client } = await connect(world);
  const [push, undo] = [await preview('push'), await preview('undo_commits', { count: 1 })];
  const pushed = use('approve', push);
  await begun(world);
  const patience = new AbortController();
  const givenUp = use('approve', undo, { signal: patience.signal });
  await client.ping();
  patience.abort();
  await expect(givenUp).rejects.toThrow();
  await client.ping();
  letGo(world);
  await Promise.all([pushed, use('status')]);
  expect(world.sh('git log -1 --format=%s')).toBe('Add b');
});

test('it prints nothing of its own, and takes no --yes', () => {
  const world = World.create();
  expect(run(world, ['mcp'])).toMatchObject({ status: 0, stdout: '', stderr: '' });
  expect(run(world, ['--yes', 'mcp'])).toMatchObject({ status: 2, stdout: '' });
});
