import { expect, it } from 'vitest';
import { forgeFor } from '../../src/forge/connect.js';

// Nothing here makes a request: with a token, these answers come from the addresses alone.
const SHOP = 'https://github.com/acme/shop.git';
const SERVER = 'https://git.example.com/api/v3/';
const withToken = (url: string, GITHUB_API_URL?: string) => forgeFor(url, { GITHUB_TOKEN: 'secret', GITHUB_API_URL });

it.each([
  [SHOP, undefined, true],
  ['https://me@GitHub.com/acme/shop/', undefined, true],
  ['https://git.example.com/acme/shop.git', SERVER, true],
  ['https://acme.ghe.com/acme/shop.git', 'https://api.acme.ghe.com', true],
  ['http://127.0.0.1:81/acme/shop.git', 'http://127.0.0.1:82', true],
  ['git@github.com:acme/shop.git', undefined, false],
  ['ssh://git@ssh.github.com:443/acme/shop', undefined, false],
  ['http://github.com/acme/shop.git', undefined, false],
  ['https://me:own@github.com/acme/shop.git', undefined, false],
])('%s with the API %s is on GitHub; git gets the token: %s', async (url, api, getsToken) => {
  const env = await withToken(url, api)?.gitEnvironment();
  expect(env && Object.values(env).includes(`Authorization: Basic ${btoa('x-access-token:secret')}`)).toBe(getsToken);
});

it.each([
  ['https://gitlab.com/acme/shop.git', undefined],
  ['https://github.com.example.com/acme/shop.git', undefined],
  ['https://github.com@example.com/acme/shop.git', undefined],
  ['https://github.com:8443/acme/shop.git', undefined],
  ['https://github.com\\acme/shop.git', undefined],
  ['https://github.com/acme', undefined],
  ['git@work:acme/shop.git', undefined],
  ['/srv/github.com/acme/shop', undefined],
  [SHOP, SERVER],
  ['http://localhost:81/acme/shop.git', 'http://127.0.0.1:81'],
])('%s with the API %s is a plain remote', (url, api) => {
  expect(withToken(url, api)).toBeUndefined();
});

it('needs a credential', () => {
  expect(forgeFor(SHOP, { GITHUB_TOKEN: ' ', GITHUB_APP_ID: '' })).toBeUndefined();
});

it.each([
  [{ GITHUB_APP_ID: '1' }, 'GITHUB_APP_PRIVATE_KEY is not set'],
  [{ GITHUB_APP_PRIVATE_KEY: 'key', GITHUB_TOKEN: 'secret' }, 'GITHUB_APP_ID is not set'],
  [{ GITHUB_TOKEN: 'two\nlines' }, 'Copy the token again'],
  [{ GITHUB_TOKEN: 'secret', GITHUB_API_URL: 'git.example.com' }, 'not a plain https address'],
  [{ GITHUB_TOKEN: 'secret', GITHUB_API_URL: 'http://git.example.com' }, 'not a plain https address'],
])('explains the settings %o', (variables, words) => {
  expect(() => forgeFor(SHOP, variables)).toThrow(words);
});

it.each([
  ['https://github.com/acme/shop/pull/42/files', true],
  ['https://www.github.com/Acme/Shop/commit/abc1234', true],
  ['https://github.com/acme/shop-admin/pull/42', false],
  ['https://gitlab.com/acme/shop/pull/42', false],
  ['pull/42', false],
])('owns %s: %s', (page, owns) => {
  expect(withToken('git@github.com:acme/shop.git')?.owns(page)).toBe(owns);
});
