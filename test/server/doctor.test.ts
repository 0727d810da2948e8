import { expect, test } from 'vitest';
import { TOKEN } from '../discord/fake-rest.js';
import { APP_TOKEN, BOT_TOKEN, serveOnLoopback } from '../slack/fake-slack.js';
import { World } from '../support/world.js';
import { configure, platforms, SHOP, start } from './process.js';

const TOKENS = { SLACK_BOT_TOKEN: BOT_TOKEN, SLACK_APP_TOKEN: APP_TOKEN, DISCORD_TOKEN: TOKEN };

async function doctor(world: World, args: string[], env = {}) {
  const { endpoints } = await platforms();
  const { status, stdout } = await start(world, ['doctor', '--json', ...args], { ...endpoints, ...env }).ended;
  const report = JSON.parse(stdout);
  const failed = report.checks.filter(({ ok }) => !ok).map(({ name, detail, fix }) => [name, `${detail} ${fix}`]);
  return { status, ...report, failed: Object.fromEntries(failed) };
}

test('a sound setup passes', async () => {
  const world = World.create();
  const { status, checks, text } = await doctor(world, ['--config', configure(world, SHOP, TOKENS)]);
  expect(status, text).toBe(0);
  expect(checks.map(({ name }) => name).join()).toBe(
    'git,state folder,config,variables,Slack,Discord,repository shop,state of shop',
  );
  expect(text).toContain('the default branch is main');
});

test('each failure comes with its fix, and git asks for no password', async () => {
  const world = World.create('git init --quiet --bare ../empty.git');
  const { url } = await serveOnLoopback((_, response) =>
    response.writeHead(401, { 'www-authenticate': 'Basic' }).end(),
  );
  const repos = `repos: { gone: { url: gone.git }, empty: { url: empty.git }, locked: { url: "${url}/a.git" } }`;
  const config = configure(world, repos, { ...TOKENS, SLACK_BOT_TOKEN: 'xoxb-hunter2', DISCORD_TOKEN: 'hunter2' });
  const env = { MULLIGAN_STATE_DIR: `${config}/state`, GIT_TERMINAL_PROMPT: '1' };
  const { status, failed, text } = await doctor(world, ['--config', config], env);
  expect(status).toBe(1);
  expect(failed).toEqual({
    'state folder': expect.stringContaining('set MULLIGAN_STATE_DIR'),
    Slack: expect.stringContaining('SLACK_BOT_TOKEN'),
    Discord: expect.stringContaining('Reset Token'),
    'repository gone': expect.stringContaining('Check its url'),
    'repository empty': expect.stringContaining('no default branch'),
    'repository locked': expect.stringContaining('terminal prompts disabled'),
  });
  expect(text).not.toContain('hunter2');
});

test('with a token but no config, the config fails and the token is still checked', async () => {
  const { failed, text } = await doctor(World.create(), [], { DISCORD_TOKEN: TOKEN });
  expect(failed).toEqual({ config: expect.stringContaining('mulligan.example.yaml') });
  expect(text).toContain('ok    Discord');
});

test('with no config it checks what the terminal needs, and says so', async () => {
  const world = World.create();
  const { status, stdout } = await start(world, ['doctor']).ended;
  expect(status).toBe(0);
  expect(stdout).toMatch(/^ok {4}git: 2\..*only what the terminal needs/s);
  expect(await doctor(world, [], { PATH: world.root })).toMatchObject({
    status: 1,
    scope: 'terminal',
    failed: { git: expect.stringContaining('Install git') },
  });
});
