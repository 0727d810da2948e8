import { generateKeyPairSync } from 'node:crypto';
import { Octokit } from '@octokit/rest';
import { createEmulator } from 'emulate';
import { expect, it, onTestFinished, vi } from 'vitest';
import { forgeFor } from '../../src/forge/connect.js';
import type { Forge } from '../../src/forge/forge.js';

// `emulate` is someone else's reading of GitHub's API, so it checks our own fake's as well as the client.
const SHOP = { owner: 'acme', repo: 'shop' };
const KEY = generateKeyPairSync('rsa', { modulusLength: 2048 })
  .privateKey.export({ type: 'pkcs1', format: 'pem' })
  .toString();
const TOKEN = { GITHUB_TOKEN: 'owners-token' };
const APP = { GITHUB_APP_ID: '7', GITHUB_APP_PRIVATE_KEY: KEY.replaceAll('\n', '\\n') };

async function emulated() {
  const installations = [
    { installation_id: 70, account: 'acme', repository_selection: 'selected', repositories: ['shop'] },
  ];
  const permissions = { contents: 'write', pull_requests: 'write' };
  const github = {
    users: [{ login: 'acme' }],
    repos: ['shop', 'other'].map((name) => ({ owner: 'acme', name, private: true })),
    apps: [{ app_id: 7, slug: 'mulligan', name: 'Mulligan', private_key: KEY, permissions, installations }],
  };
  const tokens = { [TOKEN.GITHUB_TOKEN]: { login: 'acme', scopes: ['repo'] } };
  const emulator = await createEmulator({ service: 'github', port: 0, seed: { tokens, github } });
  onTestFinished(() => emulator.close());
  const url = `http://127.0.0.1:${new URL(emulator.url).port}`;
  const forge = (credential: object, repo = 'shop') =>
    forgeFor(`${url}/acme/${repo}.git`, { ...credential, GITHUB_API_URL: url }) as Forge;
  return { forge, owner: new Octokit({ baseUrl: url, auth: TOKEN.GITHUB_TOKEN }) };
}

async function addBranch(owner: Octokit, branch: string) {
  const { sha } = (await owner.repos.getBranch({ ...SHOP, branch: 'main' })).data.commit;
  await owner.git.createRef({ ...SHOP, ref: `refs/heads/${branch}`, sha });
  const file = { path: 'cart.txt', content: btoa('cart'), message: 'Add a cart' };
  return (await owner.repos.createOrUpdateFileContents({ ...SHOP, branch, ...file })).data.commit.sha;
}

it.each([
  ['a token', TOKEN],
  ['an App', APP],
])('opens, finds and closes a pull request with %s', async (_, credential) => {
  const { forge, owner } = await emulated();
  const [shop, headCommit] = [forge(credential), await addBranch(owner, 'cart')];
  const proposal = { head: 'cart', base: 'main', title: 'Add a cart', body: '' };
  const pull = await shop.openPullRequest(proposal);
  expect(pull).toMatchObject({ number: 1, state: 'open', head: 'cart', headCommit, isFromFork: false });
  expect(await shop.openPullRequest(proposal)).toEqual(pull);
  await shop.closePullRequest(1);
  expect(await shop.pullRequest(1)).toMatchObject({ state: 'closed', mergeCommit: null });
  expect(await shop.pullRequest(2)).toBeNull();
});

it('reads a merged pull request', async () => {
  const { forge, owner } = await emulated();
  const id = await addBranch(owner, 'cart');
  await owner.pulls.create({ ...SHOP, head: 'cart', base: 'main', title: 'Add a cart' });
  // Unlike GitHub, the emulator lists the base's commit first.
  expect((await forge(TOKEN).commitsOf(1)).at(-1)).toEqual({ id, message: 'Add a cart' });
  const { sha } = (await owner.pulls.merge({ ...SHOP, pull_number: 1, merge_method: 'squash' })).data;
  expect(await forge(TOKEN).pullRequests({ state: 'all' })).toMatchObject([{ state: 'merged', mergeCommit: sha }]);
});

it.each([
  [{}, false],
  [{ required_pull_request_reviews: { required_approving_review_count: 1 } }, true],
  [{ required_status_checks: { strict: false, contexts: ['ci'] } }, true],
  [{ required_linear_history: true }, false, [{ kind: 'linear' }]],
])('reads the classic protection %j', async (given, needsPullRequest, limits = []) => {
  const { forge, owner } = await emulated();
  expect(await forge(TOKEN).rulesOf('main')).toEqual({ isProtected: false, needsPullRequest: false, limits: [] });
  const none = { required_status_checks: null, required_pull_request_reviews: null, restrictions: null };
  await owner.repos.updateBranchProtection({ ...SHOP, branch: 'main', enforce_admins: false, ...none, ...given });
  expect(await forge(TOKEN).rulesOf('main')).toEqual({ isProtected: true, needsPullRequest, limits });
});

it("gives git an App's token, and a new one after an hour", async () => {
  const shop = (await emulated()).forge(APP);
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  const token = async () => atob((await shop.gitEnvironment()).GIT_CONFIG_VALUE_0?.split(' ')[2] ?? '');
  const first = await token();
  expect(first).toMatch(/^x-access-token:ghs_/);
  expect(await token()).toBe(first);
  vi.advanceTimersByTime(3_600_000);
  expect(await token()).not.toBe(first);
});

it("names the API's version in every request, an App's own included", async () => {
  const { forge } = await emulated();
  const fetching = vi.spyOn(globalThis, 'fetch');
  onTestFinished(() => fetching.mockRestore());
  await forge(APP).pullRequests({ state: 'all' });
  await forge(TOKEN).pullRequests({ state: 'all' });
  const sent = fetching.mock.calls.map(([url, init]) => [
    new URL(String(url)).pathname.split('/').at(-1),
    new Headers(init?.headers).get('x-github-api-version'),
  ]);
  expect(sent).toEqual(['installation', 'access_tokens', 'pulls', 'pulls'].map((call) => [call, '2022-11-28']));
});

it('says what is wrong with an App', async () => {
  const { forge } = await emulated();
  await expect(forge(APP, 'other').gitEnvironment()).rejects.toThrow('not installed on acme/other');
  await expect(forge({ ...APP, GITHUB_APP_ID: '8' }).gitEnvironment()).rejects.toThrow('Check GITHUB_APP_ID');
  await expect(forge({ ...APP, GITHUB_APP_PRIVATE_KEY: 'app.pem' }).pullRequest(1)).rejects.toThrow(
    'not a private key',
  );
});
