import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { TOKEN } from '../discord/fake-rest.js';
import { controlsIn } from '../discord/limits.js';
import { APP_TOKEN, BOT_TOKEN, SIGNING_SECRET } from '../slack/fake-slack.js';
import { World } from '../support/world.js';
import { eventually } from '../terminal/command.js';
import { configure, platforms, SHOP, start } from './process.js';

const ANY_SECRET = new RegExp([TOKEN, APP_TOKEN, BOT_TOKEN, SIGNING_SECRET].join('|'));
const ME_ON_DISCORD = '123456789012345678';
const REQUEST = 'undo the last commit on topic';
const PUSHED_TOPIC = `git switch --quiet --create topic; save a.txt 'Add a'; save b.txt 'Add b'; git push --quiet origin topic`;

/** Holds a push until the test lets it go, and notes what git's children inherit. */
const SLOW_PUSH = `cat >../origin.git/hooks/pre-receive <<'END'
#!/bin/sh
env >../inherited.partial; mv ../inherited.partial ../inherited
while [ -e ../hold ]; do sleep 0.1; done
END
chmod +x ../origin.git/hooks/pre-receive; touch ../hold`;

const topicOnRemote = (world: World) => world.sh('git -C ../origin.git log -1 --format=%s topic');

async function serving(world: World, variables: Record<string, string>, env = {}) {
  const { endpoints, ...fakes } = await platforms();
  const config = configure(world, SHOP, variables);
  const server = start(world, ['serve', '--config', config], { ...endpoints, ...env });
  const url = `http://127.0.0.1:${(await server.logged('Listening')).port}`;
  const health = async () => {
    const response = await fetch(`${url}/healthz`);
    return { code: response.status, ...(await response.json()) };
  };
  return { ...fakes, ...server, url, health };
}

test('SIGTERM during a push lets it finish and be reported, and no token leaks', async () => {
  const world = World.create(`${PUSHED_TOPIC}\n${SLOW_PUSH}`);
  const variables = { SLACK_BOT_TOKEN: BOT_TOKEN, SLACK_APP_TOKEN: APP_TOKEN, FROM_ENV_FILE: 'yes' };
  const { slack, child, logged, health, ended } = await serving(world, variables, { DISCORD_TOKEN: TOKEN });
  await logged('Ready');
  expect(await health()).toEqual({ code: 200, status: 'ok', connected: { slack: true, discord: true } });

  await slack.mention('U1', REQUEST);
  await slack.press('U1', await slack.shown('Approve'), 'Approve');
  const inherited = await eventually(() => fs.readFileSync(path.join(world.root, 'inherited'), 'utf8'));
  expect(inherited).toContain('FROM_ENV_FILE=yes');
  expect(inherited).not.toMatch(ANY_SECRET);

  child.kill('SIGTERM');
  await logged('Stopping');
  child.kill('SIGINT');
  expect(await health()).toMatchObject({ code: 503, status: 'stopping' });
  expect(topicOnRemote(world)).toBe('Add b');
  world.sh('rm ../hold');

  const { status, stdout, stderr } = await ended;
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(topicOnRemote(world)).toBe('Add a');
  await slack.shown('Approved by Me');
  expect(stdout).not.toMatch(ANY_SECRET);
});

test('Slack over HTTP shares the port with the health check', async () => {
  const variables = { SLACK_BOT_TOKEN: BOT_TOKEN, SLACK_SIGNING_SECRET: SIGNING_SECRET };
  const { slack, url, logged, health } = await serving(World.create(), variables);
  await logged('Ready');
  slack.eventsUrl = `${url}/slack/events`;
  await slack.mention('U1', 'show the log');
  await slack.shown('The history of main');
  expect((await slack.signed('{}', { secret: 'another' })).status).toBe(401);
  expect((await fetch(`${url}/other`)).status).toBe(404);
  expect(await health()).toEqual({ code: 200, status: 'ok', connected: { slack: true } });
});

test('Discord alone: the invite link, a change, a lost connection, and SIGINT', async () => {
  const world = World.create(PUSHED_TOPIC);
  const { discord, child, logged, health, ended } = await serving(world, { DISCORD_TOKEN: TOKEN });
  expect((await logged('Connected to Discord')).inviteUrl).toContain('client_id=901');
  const offering = (label: string) =>
    eventually(() => {
      const message = discord.posted.find((posted) => controlsIn(posted).some((control) => control.label === label));
      if (!message) throw new Error(`No ${label} in ${JSON.stringify(discord.posted)}`);
      return message;
    });
  discord.mention(ME_ON_DISCORD, '100', REQUEST);
  discord.press(ME_ON_DISCORD, await offering('Approve'), 'Approve');
  await offering('Undo');
  expect(topicOnRemote(world)).toBe('Add a');

  discord.closeGateway(4004);
  await eventually(async () =>
    expect(await health()).toEqual({ code: 503, status: 'disconnected', connected: { discord: false } }),
  );
  child.kill('SIGINT');
  expect((await ended).status).toBe(0);
});

test('a refused token ends the start, and is not repeated', async () => {
  const { ended } = await serving(World.create(), { DISCORD_TOKEN: 'not.the.token' });
  const { status, stdout, stderr } = await ended;
  expect(status).toBe(1);
  expect(stdout).toMatch(/Could not start: .*Reset Token/);
  expect(stdout + stderr).not.toContain('not.the.token');
});

test('a port in use is explained', async () => {
  const world = World.create();
  const { endpoints } = await platforms();
  const config = configure(world, SHOP, { DISCORD_TOKEN: TOKEN });
  const PORT = new URL(endpoints.SLACK_API_URL).port;
  const { status, stderr } = await start(world, ['--config', config, 'serve'], { ...endpoints, PORT }).ended;
  expect(status).toBe(1);
  expect(stderr).toContain('set PORT to a free one');
});
