import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadConfig } from '../../src/config/config-file.js';
import { loadEnvironment, secretHider } from '../../src/config/environment.js';
import { readSettings } from '../../src/config/settings.js';
import { packagePath } from '../../src/package-root.js';

const EXAMPLE = fs.readFileSync(packagePath('mulligan.example.yaml'), 'utf8');

function saved(content: string | Buffer, name = 'mulligan.yaml') {
  const file = path.join(fs.mkdtempSync(path.join(os.homedir(), 'config-')), name);
  fs.writeFileSync(file, content);
  return file;
}
const load = (content: string | Buffer) => loadConfig(saved(content));
const withUrl = (url: string) => `repos:\n  shop:\n    url: ${url}\n`;

function complaint(work: () => unknown) {
  try {
    work();
  } catch (failure) {
    return (failure as Error).message.replace(/^\S*\//gm, '');
  }
  throw new Error('It was accepted');
}

const SAVED_AS: [string, (text: string) => string | Buffer][] = [
  ['a BOM and CRLF', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
  ['CR', (text) => text.replaceAll('\n', '\r')],
  ['UTF-16 LE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16 BE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ['UTF-16 without a BOM', (text) => Buffer.from(text, 'utf16le')],
];

describe('the config', () => {
  test('the example loads, with every digit of an unquoted id, and its maintainer as a writer', () => {
    const { repos, people } = load(EXAMPLE);
    expect(repos.get('shop')).toEqual({
      url: 'https://github.com/acme/shop.git',
      channels: ['slack:C0123456789', 'discord:987654321098765432'],
      protected: ['release/*'],
      writers: ['dana', 'lee'],
      maintainers: ['lee'],
      announce: false,
      fetchEveryMinutes: 5,
    });
    expect(people.get('dana')).toMatchObject({ name: 'Dana Müller', discord: '123456789012345678' });
  });

  test.each([...SAVED_AS, ['no-break spaces', (text: string) => text.replaceAll(' ', '\u00a0')] as const])(
    'loads the same with %s',
    (_, change) => expect(load(change(EXAMPLE))).toEqual(load(EXAMPLE)),
  );

  test('takes one value for a list, nothing for an empty one, and merges', () => {
    const { repos } = load('repos:\n  a: &a\n    url: /a\n    writers: "*"\n    protected:\n  b: {<<: *a, url: /b}');
    expect(repos.get('b')).toEqual({ url: '/b', writers: ['*'], protected: [], channels: [], maintainers: [] });
  });

  test.each([
    ['announce: True', { announce: true }],
    ['fetchEveryMinutes: 0', { fetchEveryMinutes: 0 }],
    ['fetchEveryMinutes: 0.5', { fetchEveryMinutes: 0.5 }],
  ])('reads %s', (line, expected) =>
    expect(load(`${withUrl('/a')}    ${line}`).repos.get('shop')).toMatchObject(expected),
  );

  test('finds a path from its own folder, and leaves a URL alone', () => {
    const file = saved(withUrl('../shop.git'));
    expect(loadConfig(file).repos.get('shop')?.url).toBe(path.join(os.homedir(), 'shop.git'));
    for (const url of ['git@example.com:a/b.git', 'ssh://git@example.com:22/a.git', 'https://example.com:8443/@a/b']) {
      expect(load(withUrl(url)).repos.get('shop')?.url).toBe(url);
    }
  });

  test('reports every fault at once, with its line, key and fix', () => {
    const config = `repos:
  shop:
    chanels: [slack:C1]
    writers:
      - dana
      - le
    maintainers: ["*"]
people:
  dana: { name: Dana, emails: [dana@example.com], slack: U1 }
  lee: { name: Lee, slack: U1, discord: 1.2345e17 }
slack_token: xoxb-hunter2`;
    expect(complaint(() => load(config)).split('\n')).toEqual([
      expect.stringMatching(/^mulligan.yaml:2: repos.shop.url: This is missing. Give the URL/),
      'mulligan.yaml:3: repos.shop.chanels: Unknown key. Did you mean channels?',
      'mulligan.yaml:6: repos.shop.writers: le is not in people. Did you mean lee?',
      'mulligan.yaml:7: repos.shop.maintainers: "*" is only for writers. Name each maintainer.',
      expect.stringMatching(/^mulligan.yaml:10: people.lee.emails: This is missing/),
      expect.stringMatching(/^mulligan.yaml:10: people.lee.discord: Give the digits/),
      'mulligan.yaml:10: people.lee.slack: dana has this id too. Give each person their own.',
      expect.stringMatching(/^mulligan.yaml:11: slack_token: Secrets do not go in this file.*those 8 faults/),
    ]);
  });

  test.each([
    ['', /:1: repos: Name at least one repository/],
    ['- shop', /:1: Give this as "key: value" lines, with repos and people/],
    [EXAMPLE.replace('    maintainers', '\tmaintainers'), /^mulligan.yaml:9: .*a tab. Use spaces. Fix that/],
    [`\`\`\`yaml\n${EXAMPLE}\`\`\``, /:1: This is a Markdown code fence/],
    [`${withUrl('/a')}  shop: {}`, /:4: This key is already there/],
    [`${withUrl('/a')}    writers: [*]`, /:4: .*in quotes/],
    [`${withUrl('/a')}    protected: [*-stable]`, /:4: .*in quotes/],
    [`${withUrl('/a')}    protected: stable, next`, /:4: repos.shop.protected: List branch names/],
    [`${withUrl('/a')}    protected: [“stable”]`, /:4: repos.shop.protected: .*curly quotes/],
    [`${withUrl('/a')}    channels: [slack: C1]`, /:4: repos.shop.channels: .*no space after the colon/],
    [Buffer.from(EXAMPLE, 'latin1'), /:15: this is not UTF-8/],
    [`${withUrl('/a')}    announce: maybe`, /:4: repos.shop.announce: Write true or false/],
    [`${withUrl('/a')}    announce: true\n    fetchEveryMinutes: 0`, /:4: repos.shop.announce: .*needs the timer/],
    ...['-1', '5m', '1441', '[5]'].map((value): [string, RegExp] => [
      `${withUrl('/a')}    fetchEveryMinutes: ${value}`,
      /^mulligan.yaml:4: repos.shop.fetchEveryMinutes: Give a number of minutes.*off. Fix that/,
    ]),
  ])('explains mistake %#', (config, expected) => expect(complaint(() => load(config))).toMatch(expected));

  test.each([
    'https://dana:hunter2@example.com/a.git',
    'https://hunter2@example.com/a.git',
    'https://dana:hunter2/x@example.com/a.git',
    'ssh://dana:hunter2@example.com/a.git',
    'https://example.com/a.git?private_token=hunter2',
    '"https://dana:hunter2@example.com/a.git',
  ])('refuses %s without repeating it', (url) => {
    const message = complaint(() => load(withUrl(url)));
    expect(message).toMatch(/password or a token|not valid YAML/);
    expect(message).not.toContain('hunter2');
  });
});

describe('variables', () => {
  const fromFile = (content: string | Buffer, environment = {}) => loadEnvironment(saved(content, '.env'), environment);

  test.each(SAVED_AS)('.env loads with %s', (_, change) => {
    expect(fromFile(change('A=1\n# note\nB="two words"\n'))).toEqual({ A: '1', B: 'two words' });
  });

  test('.env loads as people type it', () => {
    const typed = 'EMPTY=\nA = 1\n  \n  # was: B=0\nexport B=2 # two\n\tC=3\nBLANK= \nKEY="x\ny"\nD=4';
    expect(fromFile(typed)).toEqual({ EMPTY: '', A: '1', B: '2', C: '3', BLANK: '', KEY: 'x\ny', D: '4' });
  });

  test('a stray line in .env is named, not repeated', () => {
    expect(complaint(() => fromFile('DISCORD_TOKEN=\nhunter2\nPORT=1'))).toBe(
      '.env:2: Write NAME=value, with quotes around a value of several lines. Fix that, then try again.',
    );
  });

  test('the example needs only a token', () => {
    const example = fs.readFileSync(packagePath('.env.example'), 'utf8').replace('DISCORD_TOKEN=', '$&abc');
    expect(readSettings(fromFile(example))).toEqual({ host: '127.0.0.1', port: 3000, discord: { token: 'abc' } });
  });

  test('the real environment wins, and is left with everything but chat secrets', () => {
    const environment = { PORT: '1', HOST: '', SLACK_BOT_TOKEN: 'real' };
    const variables = fromFile('PORT=2\nHOST=::1\nDISCORD_TOKEN=d\nSLACK_BOT_TOKEN=file\nGITHUB_TOKEN=g', environment);
    expect(environment).toEqual({ PORT: '1', HOST: '::1', GITHUB_TOKEN: 'g' });
    expect(variables).toMatchObject({ SLACK_BOT_TOKEN: 'real', DISCORD_TOKEN: 'd' });
  });

  test.each([
    [{}, /No chat platform/],
    [{ SLACK_BOT_TOKEN: 'xoxb-hunter2', DISCORD_TOKEN: 'd' }, /needs SLACK_APP_TOKEN .* or SLACK_SIGNING_SECRET/],
    [{ SLACK_SIGNING_SECRET: 'hunter2' }, /SLACK_SIGNING_SECRET is set, but SLACK_BOT_TOKEN is not/],
    [{ SLACK_BOT_TOKEN: 'xapp-hunter2', SLACK_APP_TOKEN: 'xoxb-hunter2' }, /with xoxb-\n.*with xapp-/],
    [{ DISCORD_TOKEN: 'd', PORT: '70000', DISCORD_API_URL: 'example.com' }, /DISCORD_API_URL must.*\nPORT must/],
  ])('explains %j', (variables, expected) => {
    const message = complaint(() => readSettings(variables));
    expect(message).toMatch(expected);
    expect(message).not.toContain('hunter2');
  });

  test('secrets are hidden inside JSON too', () => {
    const hide = secretHider({ GITHUB_APP_PRIVATE_KEY: 'first\nsecond', HOST: 'example.com' });
    expect(hide(JSON.stringify({ at: 'example.com', key: 'first\nsecond' }))).toBe(
      '{"at":"example.com","key":"[hidden]"}',
    );
  });
});
