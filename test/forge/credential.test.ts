import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { forgeFor } from '../../src/forge/connect.js';
import type { Forge } from '../../src/forge/forge.js';
import { configure, start } from '../server/process.js';
import { serveOnLoopback } from '../slack/fake-slack.js';
import { World } from '../support/world.js';
import { fakeGitHub, TOKEN } from './fake-github.js';

async function setUp() {
  const world = World.create();
  const github = await fakeGitHub(world);
  const forge = forgeFor(github.url, github.variables) as Forge;
  const env = { ...process.env, ...(await forge.gitEnvironment()) };
  const git = (...args: string[]) => promisify(execFile)('git', args, { cwd: world.root, env });
  return { world, github, forge, git };
}

/** Another host, and the Authorization header of each request that it gets. */
async function bystander() {
  const seen: (string | undefined)[] = [];
  const { url } = await serveOnLoopback((request, response) => {
    seen.push(request.headers.authorization);
    response.writeHead(404).end();
  });
  return { url, seen };
}

it('clones and pushes with the token, and stores it nowhere', async () => {
  const { world, github, git } = await setUp();
  await expect(promisify(execFile)('git', ['ls-remote', github.url])).rejects.toThrow('terminal prompts disabled');
  await git('clone', github.url, 'clone');
  const pushed = world.sh("cd ../clone; save a.txt 'Add a'; git rev-parse @");
  await git('-C', 'clone', 'push', 'origin', 'main:topic');
  const pull = github.addPull({ head: 'topic' });
  await git('-C', 'clone', 'push', 'origin', ':topic');
  expect(world.sh('git -C ../origin.git rev-parse refs/pull/1/head')).toBe(pushed);
  expect(pull.state).toBe('closed');
  expect(world.sh(`grep -rlF -e ${TOKEN} -e ${btoa(`x-access-token:${TOKEN}`)} .. ~ || true`)).toBe('');
});

it('does not let git take the token to another host', async () => {
  const [{ github, git }, other] = [await setUp(), await bystander()];
  await expect(git('ls-remote', `${other.url}/acme/shop.git`)).rejects.toThrow('not found');
  const location = `${other.url}/acme/shop.git/info/refs?service=git-upload-pack`;
  github.failNext('GET /info/refs', 302, { headers: { location } });
  await expect(git('ls-remote', github.url)).rejects.toThrow('302');
  expect(other.seen).toEqual([undefined]);
});

it('does not take the token to a next page or a redirect on another host', async () => {
  const [{ github, forge }, other] = [await setUp(), await bystander()];
  github.failNext('GET /rules/', 200, { headers: { link: `<${other.url}/next>; rel="next"` } });
  expect((await forge.rulesOf('main')).unreadable).toContain('another host');
  github.failNext('GET /pulls', 302, { headers: { location: other.url } });
  await expect(forge.pullRequests({ state: 'open' })).rejects.toThrow('read pull requests');
  expect(other.seen).toEqual([undefined]);
});

it('reports a reply that breaks off, and does not take it for an empty list', async () => {
  const { url } = await serveOnLoopback((_, response) => {
    response.writeHead(200, { 'content-type': 'application/json' }).write('[', () => response.destroy());
  });
  const forge = forgeFor(`${url}/acme/shop.git`, { GITHUB_TOKEN: TOKEN, GITHUB_API_URL: url });
  await expect(forge?.pullRequests({ state: 'open' })).rejects.toThrow('GitHub did not answer');
});

it('has doctor try the credential, on the API and with git', async () => {
  const { world, github } = await setUp();
  github.protect('main', { pullRequest: true });
  const doctor = async (GITHUB_TOKEN: string) => {
    const config = configure(world, `repos: { shop: { url: "${github.url}" } }`, { ...github.variables, GITHUB_TOKEN });
    const { stdout } = await start(world, ['doctor', '--json', '--config', config]).ended;
    expect(stdout).not.toContain(GITHUB_TOKEN);
    return JSON.parse(stdout).checks.filter(({ name }) => !name.startsWith('state') && name.endsWith('shop'));
  };
  expect(await doctor(TOKEN)).toEqual([
    { name: 'GitHub for shop', ok: true, detail: 'the token works; main needs a pull request' },
    { name: 'repository shop', ok: true, detail: 'reachable; the default branch is main' },
  ]);
  expect(await doctor('ghp_expired')).toMatchObject([{ ok: false, fix: 'Put a new one in GITHUB_TOKEN.' }]);
});
