import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { loggerFor } from '../../adapters/slack/client.js';
import { BOT_SCOPES } from '../../adapters/slack/identity.js';
import { checkSlack, startSlack } from '../../adapters/slack/slack.js';
import type { ChatEvent, Surface } from '../../src/team/chat.js';
import { Problem } from '../../src/text/problem.js';
import { cardOf, connect, MODES, type Mode } from './connect.js';
import { APP_TOKEN, BOT_TOKEN, eventually, FakeSlack, SIGNING_SECRET } from './fake-slack.js';
import { wordsIn } from './limits.js';

const fallback = { type: 'code' as const, lines: ['* the text graph'] };
const pictured = cardOf({ blocks: [{ type: 'picture', png: Buffer.from('png'), alt: 'Two commits', fallback }] });

/** The adapter alone: its events are recorded and never finished, and the test answers them. */
async function listening(mode: Mode = 'socket') {
  const slack = await FakeSlack.start();
  const heard: { event: ChatEvent; surface: Surface }[] = [];
  const connected = await connect(slack, mode, (event, surface) => new Promise(() => heard.push({ event, surface })));
  const next = () => eventually(() => heard.shift() ?? expect.fail('Nothing was heard'));
  const mentioned = async () => ({ ...(await slack.mention('U1', 'hello')), ...(await next()) });
  return { slack, next, mentioned, ...connected };
}

describe.each(MODES)('over %s', (mode) => {
  test('a command, a pick and a mention are acknowledged before their work ends, and share a thread', async () => {
    const { slack, next } = await listening(mode);
    await slack.command('U1', 'a &amp; b');
    const { event, surface } = await next();
    expect(event).toMatchObject({ user: 'U1', channel: 'C1', input: { text: 'a & b' } });
    const thread = await surface.thread();
    const message = await surface.post(cardOf({ choices: [...'uvwxyz'].map((label) => ({ label, token: label })) }));
    const [root, question] = [await slack.shown('asked: a & b'), await slack.shown('Choose one')];
    expect(question.thread_ts).toBe(root.ts);

    await slack.press('U2', question, 'y');
    const pick = await next();
    expect(pick.event).toMatchObject({ user: 'U2', input: { type: 'press', token: 'y', message } });
    expect(await pick.surface.thread()).toBe(thread);
    await slack.mention('U1', 'more', { thread_ts: root.ts });
    expect(await (await next()).surface.thread()).toBe(thread);
  });

  test('a command where the bot is not a member says how to invite it, once', async () => {
    const { slack, next } = await listening(mode);
    await slack.command('U1', '', 'C404');
    const { surface } = await next();
    await expect(surface.thread()).rejects.toThrow(Problem);
    await surface.whisper(cardOf());
    expect(slack.messages).toMatchObject([{ onlyFor: 'U1', text: expect.stringContaining('/invite @mulligan') }]);
  });

  test('a rate limit is waited out, and retries end', async () => {
    const { slack, mentioned } = await listening(mode);
    const { surface } = await mentioned();
    slack.fail('chat.postMessage', 429);
    await surface.post(cardOf());
    slack.fail('chat.postMessage', ...Array(9).fill(500));
    await expect(surface.post(cardOf())).rejects.toThrow('500');
    expect(slack.callsOf('chat.postMessage')).toHaveLength(2 + 4);
    expect(slack.messages).toHaveLength(1);
  });

  test('replies still go out once it has stopped listening', async () => {
    const { slack, mentioned, connection } = await listening(mode);
    const { surface, ts } = await mentioned();
    expect(connection.isConnected()).toBe(true);
    await connection.stopListening();
    expect(connection.isConnected()).toBe(false);
    if (mode === 'http') expect((await slack.signed('{}')).status).toBe(503);
    else await eventually(() => expect(slack.socket?.readyState).toBe(slack.socket?.CLOSED));
    await surface.post(cardOf());
    expect(slack.messages).toMatchObject([{ thread_ts: ts }]);
  });
});

test('bots, edits, deletions and channel chatter are ignored', async () => {
  const { slack, next } = await listening();
  await slack.mention('U7', 'a bot', { bot_id: 'B7' });
  await slack.mention('U1', 'an edit', { edited: { user: 'U1' } });
  await slack.directMessage('UBOT', 'itself', { bot_id: 'B1' });
  await slack.directMessage('U1', 'a change', { subtype: 'message_changed' });
  await slack.directMessage('U1', 'a deletion', { subtype: 'message_deleted' });
  await slack.directMessage('U1', 'chatter', { channel: 'C1', channel_type: 'channel' });
  await slack.directMessage('U1', 'a request');
  expect((await next()).event).toMatchObject({ channel: null, input: { text: 'a request' } });
});

test('a wrong or old signature is refused, and so is another path', async () => {
  const { slack } = await listening('http');
  const body = JSON.stringify({ type: 'url_verification', challenge: 'knock' });
  expect((await slack.signed(body, { secret: 'wrong' })).status).toBe(401);
  expect((await slack.signed(body, { age: 600 })).status).toBe(401);
  expect((await fetch(`${slack.eventsUrl}/other`)).status).toBe(404);
  expect(await (await slack.signed(body)).json()).toEqual({ challenge: 'knock' });
});

test('the answer takes the progress sign away, and nothing unfurls', async () => {
  const { slack, mentioned } = await listening();
  const { surface } = await mentioned();
  await surface.working('Fetching');
  expect(slack.messages).toMatchObject([{ text: 'Fetching' }]);
  void surface.working('Still fetching');
  await surface.post(cardOf());
  expect(slack.messages).toMatchObject([{ text: 'Headline' }]);
  for (const call of slack.callsOf('chat.postMessage'))
    expect(call).toMatchObject({ unfurl_links: 'false', unfurl_media: 'false', mrkdwn: 'false', parse: 'none' });
});

describe('a picture', () => {
  test('is shown inside the message once Slack has processed it', async () => {
    const { slack, mentioned } = await listening();
    slack.processingLooks = 2;
    await (await mentioned()).surface.post(pictured);
    expect(slack.messages[0]?.blocks).toEqual([{ type: 'image', slack_file: { id: 'F1' }, alt_text: 'Two commits' }]);
    expect(slack.uploads).toMatchObject([{ bytes: Buffer.from('png'), channel: undefined }]);
    expect(slack.callsOf('chat.postMessage')).toHaveLength(1);
  });

  test.each([
    ['files.getUploadURLExternal', ['missing_scope']],
    ['upload', [500, 500]],
    ['chat.postMessage', ['invalid_blocks', 'invalid_blocks']],
  ])('gives way to the text graph when %s fails', async (method, failures) => {
    const { slack, mentioned, logged } = await listening();
    slack.fail(method, ...failures);
    await (await mentioned()).surface.post(pictured);
    expect(slack.messages.map(({ blocks }) => wordsIn(blocks))).toEqual(['* the text graph']);
    expect(logged.join()).toContain('picture');
  });
});

test('a long reply is attached whole in its thread, or says that it could not be', async () => {
  const { slack, mentioned } = await listening();
  const { surface, ts } = await mentioned();
  const long = cardOf({ blocks: [{ type: 'code', lines: Array.from({ length: 3000 }, (_, n) => `line ${n}`) }] });
  await surface.post(long);
  expect(wordsIn(slack.messages[0]?.blocks)).toContain('attached file');
  expect(slack.uploads).toMatchObject([{ channel: 'C1', thread_ts: ts }]);
  expect(String(slack.uploads[0]?.bytes)).toMatch(/line 0\n[\s\S]*line 2999/);
  slack.fail('files.getUploadURLExternal', 'file_uploads_disabled');
  await surface.post(long);
  expect(slack.messages.at(-1)?.text).toContain('could not attach');
});

describe('the set-up', () => {
  const log = { info() {}, warn() {}, error() {} };

  test.each([
    [{ botToken: 'xoxb-wrong' }, /SLACK_BOT_TOKEN \(invalid_auth\).*OAuth & Permissions/],
    [{ botToken: `${BOT_TOKEN}\r` }, /SLACK_BOT_TOKEN .*odd character/],
    [{ appToken: BOT_TOKEN }, /SLACK_APP_TOKEN \(not_allowed_token_type\).*connections:write/],
    [{ appToken: undefined }, /SLACK_APP_TOKEN.*SLACK_SIGNING_SECRET/],
  ])('with %j says what to fix', async (wrong, fix) => {
    const access = { botToken: BOT_TOKEN, appToken: APP_TOKEN, apiUrl: (await FakeSlack.start()).apiUrl, ...wrong };
    for (const attempt of [() => checkSlack(access), () => startSlack({ ...access, log, receive: async () => {} })]) {
      const problem = await attempt().catch((error) => error);
      expect(problem).toBeInstanceOf(Problem);
      expect(problem.message).toMatch(fix);
      expect(problem.message).not.toMatch(/xoxb-\w/);
    }
  });

  test('is checked for who the bot is, an outage and missing scopes', async () => {
    const slack = await FakeSlack.start();
    const access = { botToken: BOT_TOKEN, appToken: APP_TOKEN, apiUrl: slack.apiUrl };
    expect(await checkSlack(access)).toBe('@mulligan in Loopback, in Socket Mode');
    slack.fail('auth.test', 503, 503);
    await expect(checkSlack(access)).rejects.toThrow('could not reach Slack');
    slack.scopes = slack.scopes.filter((scope) => !scope.startsWith('files'));
    await expect(checkSlack(access)).rejects.toThrow('scopes: files:read, files:write');
  });

  test('has a manifest that asks for the scopes that are checked', () => {
    const manifest = parse(fs.readFileSync(new URL('../../docs/slack-manifest.yaml', import.meta.url), 'utf8'));
    expect(manifest.oauth_config.scopes.bot).toEqual(BOT_SCOPES);
  });

  test('keeps secrets out of the log', () => {
    const lines: string[] = [];
    const access = { botToken: BOT_TOKEN, signingSecret: SIGNING_SECRET };
    const logger = loggerFor(access, { ...log, error: (_, line) => lines.push(line) });
    logger.error(new Error(`Bearer ${BOT_TOKEN}`), { secret: SIGNING_SECRET }, 'xoxp-1-other');
    expect(lines).toEqual(["Bearer [hidden] { secret: '[hidden]' } [hidden]"]);
  });
});
