import { expect, test } from 'vitest';
import { checkDiscord } from '../../adapters/discord/discord.js';
import { serveOnLoopback } from '../slack/fake-slack.js';
import { BOT, TOKEN } from './fake-rest.js';

test('a call whose connection is reset is tried again', async () => {
  let calls = 0;
  const { url } = await serveOnLoopback((request, response) => {
    if (++calls === 1) request.socket.resetAndDestroy();
    else response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify(BOT));
  });
  expect(await checkDiscord({ token: TOKEN, apiUrl: url })).toContain('Signed in');
  expect(calls).toBe(3);
});

test('a refused connection is named as the cause', async () => {
  const { server, url } = await serveOnLoopback(() => {});
  server.close();
  await expect(checkDiscord({ token: TOKEN, apiUrl: url })).rejects.toThrow('ECONNREFUSED');
});

test('a redirect is not followed', async () => {
  const paths: unknown[] = [];
  const { url } = await serveOnLoopback((request, response) => {
    paths.push(request.url);
    response.writeHead(307, { location: '/elsewhere' }).end();
  });
  await expect(checkDiscord({ token: TOKEN, apiUrl: url })).rejects.toThrow('could not connect');
  expect(paths).not.toContain('/elsewhere');
});
