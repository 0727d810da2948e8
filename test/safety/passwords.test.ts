import fs from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { openRemote } from '../../src/index.js';
import { gitBackend } from '../forge/git-over-http.js';
import { PUSHED_TOPIC } from '../support/situations.js';
import { World } from '../support/world.js';

const PASSWORD = 'open-sesame';

afterEach(() => vi.unstubAllEnvs());

/** A checkout whose origin is served on loopback and wants a password, which GIT_ASKPASS reads from ../typed */
async function behindPassword() {
  const world = World.create(`${PUSHED_TOPIC}; save more.txt 'Add more'`);
  const server = http.createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray());
    if (request.headers.authorization !== `Basic ${btoa(`dana:${PASSWORD}`)}`)
      return void response.writeHead(401, { 'www-authenticate': 'Basic realm="git"' }).end();
    const route = request.url?.replace(/^\/app\.git|\?.*/g, '') ?? '';
    const answer = await gitBackend(world.origin, route, request, body);
    response.writeHead(answer.status, answer.headers).end(answer.body);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  const file = (name: string) => path.join(world.root, name);
  fs.writeFileSync(
    file('askpass'),
    `#!/bin/sh\ncase "$1" in Username*) exec echo dana ;; esac\necho "$1" >>'${file('asked')}'\ncat '${file('typed')}'\n`,
    {
      mode: 0o755,
    },
  );
  fs.writeFileSync(file('typed'), PASSWORD);
  fs.writeFileSync(file('asked'), '');
  vi.stubEnv('GIT_ASKPASS', file('askpass'));
  vi.stubEnv('no_proxy', '127.0.0.1');
  world.sh(`git remote set-url origin http://${host}/app.git`);
  const timesAsked = () => world.read('../asked').split('\n').length - 1;
  const isPushed = () => world.snapshot().origin['refs/heads/topic'] === world.sh('git rev-parse topic');
  return { world, host, file, timesAsked, isPushed };
}

test('is asked for once for a preview and its approval, and forgotten on closing', async () => {
  const { world, file, timesAsked, isPushed } = await behindPassword();
  // A hook that signs in, as that of Git LFS does.
  fs.writeFileSync(file('checkout/.git/hooks/pre-push'), '#!/bin/sh\ngit ls-remote "$1"\n', { mode: 0o755 });
  vi.stubEnv('GIT_TRACE', file('trace'));
  await world.carryOut('push');
  expect([timesAsked(), isPushed()]).toEqual([1, true]);
  const socket = /--socket=(\S+credentials)/.exec(world.read('../trace'))?.[1] ?? '';
  expect(fs.statSync(path.dirname(socket)).mode & 0o777).toBe(0o700);
  // The trace holds the arguments of every command.
  expect(world.sh(`grep -rl -D skip ${PASSWORD} .. ${path.dirname(socket)}`)).toBe('../typed');
  await world.restart();
  expect(fs.existsSync(path.dirname(socket))).toBe(false);
  await world.say('fetch');
  expect(timesAsked()).toBe(2);
});

test('is asked for once by a hosted clone', async () => {
  const { world, host, timesAsked } = await behindPassword();
  const bot = await openRemote({
    url: `http://${host}/app.git`,
    email: 'me@example.com',
    stateDirectory: world.stateDirectory,
  });
  const reply = await bot.handle({ conversation: 'test', input: { type: 'text', text: 'list the branches' } });
  await bot.close();
  expect([reply.kind, timesAsked()]).toEqual(['answer', 1]);
});

test('a wrong one is asked for once, and not kept', async () => {
  const { world, file, timesAsked, isPushed } = await behindPassword();
  const { plan } = await world.preview('push');
  await world.restart();
  fs.writeFileSync(file('typed'), 'wrong');
  const reply = await world.say({ type: 'approve', planId: plan.id });
  expect([reply.kind, timesAsked(), isPushed()]).toEqual(['refusal', 2, false]);
  expect(reply.text).toContain('Authentication failed');
  fs.writeFileSync(file('typed'), PASSWORD);
  await world.carryOut('push');
  expect([timesAsked(), isPushed()]).toEqual([3, true]);
});

test("the user's own helper is still told of it, and asked first", async () => {
  const { world, file, timesAsked } = await behindPassword();
  world.sh(`git config credential.helper 'store --file=${file('store')}'`);
  await world.say('fetch');
  expect(world.read('../store')).toContain(PASSWORD);
  await world.restart();
  await world.carryOut('push');
  expect(timesAsked()).toBe(1);
});

test.each(['remote.origin.url', 'remote.origin.pushurl', 'branch.topic.remote'])(
  'one in %s is used, and neither stored nor shown',
  async (key) => {
    const { world, host, timesAsked, isPushed } = await behindPassword();
    world.sh(`git remote set-url origin ../origin.git; git config ${key} http://dana:${PASSWORD}@${host}/app.git`);
    const replies = [await world.preview('push'), await world.carryOut('push')];
    expect(isPushed()).toBe(true);
    await world.carryOut('undo that');
    expect(isPushed()).toBe(false);
    const others = [await world.say('fetch'), await world.say('pull'), await world.say('rename topic to login')];
    expect(JSON.stringify([replies, others])).not.toContain(PASSWORD);
    expect(world.sh(`grep -rl ${PASSWORD} .git`)).toBe('.git/config');
    expect(timesAsked()).toBe(0);
  },
);
