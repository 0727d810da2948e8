import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/package-root.js';
import { APP_TOKEN, BOT_TOKEN } from '../slack/fake-slack.js';
import { World } from '../support/world.js';
import { configure, platforms, SHOP, start } from './process.js';

async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return String(port);
}

/** The exit status of the Dockerfile's own command, run in the config's folder as it is in the container. */
async function healthCheck(world: World, PORT: string) {
  const command = /^HEALTHCHECK.*\\\n\s*CMD (.*)$/m.exec(fs.readFileSync(packagePath('Dockerfile'), 'utf8'))?.[1];
  const [, ...args] = (JSON.parse(command ?? '') as string[]).map((word) => word.replace(/^\/app/, packagePath()));
  const env = { ...process.env, HOST: '0.0.0.0', PORT };
  const [status] = await once(spawn(process.execPath, args, { cwd: world.root, env, stdio: 'ignore' }), 'close');
  return status;
}

test.each(['.env', 'the environment'])("the container's health check finds a PORT set in %s", async (place) => {
  const world = World.create();
  const { endpoints } = await platforms();
  const inFile = await freePort();
  const PORT = place === '.env' ? '' : await freePort();
  const config = configure(world, SHOP, { SLACK_BOT_TOKEN: BOT_TOKEN, SLACK_APP_TOKEN: APP_TOKEN, PORT: inFile });
  const { child, logged, ended } = start(world, ['serve', '--config', config], { ...endpoints, PORT });
  await logged('Ready');
  expect(await healthCheck(world, PORT)).toBe(0);
  child.kill();
  await ended;
  expect(await healthCheck(world, PORT)).toBe(1);
});
