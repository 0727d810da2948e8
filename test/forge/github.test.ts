import { inspect } from 'node:util';
import { describe, expect, it } from 'vitest';
import { forgeFor } from '../../src/forge/connect.js';
import type { Forge } from '../../src/forge/forge.js';
import { World } from '../support/world.js';
import { fakeGitHub, TOKEN } from './fake-github.js';

const FEATURE = `git switch -qc fix/cart; save a.txt 'Add a'; save b.txt 'Add b'; git push -q origin fix/cart`;
const PROPOSAL = { head: 'fix/cart', base: 'main', title: 'Fix the cart', body: 'Why' };
const OUTAGE = { times: Number.POSITIVE_INFINITY };

async function connected(script = '') {
  const world = World.create(script);
  const github = await fakeGitHub(world);
  const count = (method: string) => github.requests.filter((request) => request.method === method).length;
  return { world, github, count, forge: forgeFor(github.url, github.variables) as Forge };
}

describe('branch rules', () => {
  it.each([
    ['classic', false],
    ['classic', true],
    ['ruleset', false],
    ['ruleset', true],
  ] as const)('reads %s protection, pull request %s', async (by, pullRequest) => {
    const { github, forge } = await connected('git push -q origin main:release/1.2');
    github.protect('release/1.2', { by, pullRequest });
    expect(await forge.rulesOf('release/1.2')).toEqual({
      isProtected: true,
      needsPullRequest: pullRequest,
      limits: [],
    });
  });

  it('needs the Administration permission only for classic protection', async () => {
    const { github, forge } = await connected('git push -q origin main:ruled main:free');
    github.protect('main');
    github.protect('ruled', { by: 'ruleset' });
    github.failNext('GET /protection', 403, OUTAGE);
    expect(await forge.rulesOf('free')).toEqual({ isProtected: false, needsPullRequest: false, limits: [] });
    expect(await forge.rulesOf('not-pushed-yet')).toEqual({ isProtected: false, needsPullRequest: false, limits: [] });
    expect(await forge.rulesOf('ruled')).toEqual({ isProtected: true, needsPullRequest: false, limits: [] });
    expect(await forge.rulesOf('main')).toEqual({
      isProtected: true,
      needsPullRequest: true,
      limits: [],
      unreadable: expect.stringContaining('Administration: read'),
    });
  });

  it.each([
    [403, 'Upgrade to GitHub Pro or make this repository public to enable this feature.'],
    [404, 'Not Found'],
  ])('takes a %i for rulesets that are not on offer as none', async (status, message) => {
    const { github, forge } = await connected();
    github.failNext('GET /rules/', status, { message });
    expect(await forge.rulesOf('main')).toEqual({ isProtected: false, needsPullRequest: false, limits: [] });
  });

  it.each([
    [503, 'did not answer'],
    [404, 'has access to acme/shop'],
    [401, 'expired'],
  ])('treats a branch as protected when every answer is %i', async (status, words) => {
    const { github, forge } = await connected();
    github.failNext('GET', status, OUTAGE);
    const unreadable = expect.stringContaining(words);
    expect(await forge.rulesOf('main')).toEqual({ isProtected: true, needsPullRequest: true, limits: [], unreadable });
  });
});

describe('pull requests', () => {
  it('opens one once, lists its commits and closes it', async () => {
    const { world, github, forge, count } = await connected(FEATURE);
    const pull = await forge.openPullRequest(PROPOSAL);
    expect(pull).toMatchObject({
      number: 1,
      state: 'open',
      mergeCommit: null,
      headCommit: world.sh('git rev-parse @'),
    });
    expect(await forge.openPullRequest(PROPOSAL)).toEqual(pull);
    expect(count('POST')).toBe(1);
    expect((await forge.commitsOf(1)).map(({ message }) => message)).toEqual(['Add a', 'Add b']);
    await forge.closePullRequest(1);
    expect(github.pulls).toMatchObject([{ state: 'closed', title: 'Fix the cart', body: 'Why' }]);
  });

  it.each([502, 422])('finds the one that exists after a %i, without creating again', async (status) => {
    const { github, forge, count } = await connected(FEATURE);
    github.failNext('POST /pulls', status, { afterActing: true });
    expect(await forge.openPullRequest(PROPOSAL)).toMatchObject({ number: 1 });
    expect(count('POST')).toBe(1);
  });

  it.each([
    [500, 'did not answer when I tried to open the pull request'],
    [403, 'Pull requests: write'],
  ])('reports a create that failed with %i, and does not repeat it', async (status, words) => {
    const { github, forge, count } = await connected(FEATURE);
    github.failNext('POST /pulls', status);
    await expect(forge.openPullRequest(PROPOSAL)).rejects.toThrow(words);
    expect(count('POST')).toBe(1);
  });

  it("passes on GitHub's reason for a refusal", async () => {
    const { forge } = await connected('git push -q origin main:fix/cart');
    await expect(forge.openPullRequest(PROPOSAL)).rejects.toThrow('No commits between main and fix/cart');
  });

  it("tells a fork's branch from ours of the same name, and merged from closed", async () => {
    const { world, github, forge } = await connected(FEATURE);
    const mergeCommit = world.sh('git rev-parse main');
    github.addPull({ head: 'fix/cart', mergeCommit });
    github.addPull({ head: 'fix/cart', isFromFork: true });
    expect(await forge.pullRequest(2)).toMatchObject({ isFromFork: true, state: 'open' });
    expect(await forge.pullRequests({ head: 'fix/cart', state: 'open' })).toEqual([]);
    expect(await forge.pullRequests({ head: 'fix/cart', state: 'all' })).toMatchObject([
      { state: 'merged', mergeCommit },
    ]);
  });

  it('tells a number that does not exist from a repository that is hidden', async () => {
    const { github, forge } = await connected();
    expect(await forge.pullRequest(9)).toBeNull();
    github.failNext('GET', 404, OUTAGE);
    await expect(forge.pullRequest(9)).rejects.toThrow('has access to acme/shop');
  });

  it('reads every page', async () => {
    const { github, forge } = await connected(FEATURE);
    const first = github.addPull({ head: 'fix/cart' });
    for (let number = 2; number <= 205; number++) github.pulls.push({ ...first, number });
    const pulls = await forge.pullRequests({ base: 'main', state: 'open' });
    expect([pulls.length, pulls[0]?.number, pulls.at(-1)?.number]).toEqual([205, 205, 1]);
  });

  it('refuses a list of commits that GitHub has cut short', async () => {
    const commit = 'commit refs/heads/long\\ncommitter A <a@example.com> 1 +0000\\ndata 0\\n';
    const { github, forge } = await connected(
      `for n in $(seq 251); do printf '${commit}'; done | git -C ../origin.git fast-import --quiet`,
    );
    github.addPull({ head: 'long' });
    await expect(forge.commitsOf(1)).rejects.toThrow('more than the 250 commits');
  });
});

it('follows activity by cursor, no further back than asked', async () => {
  const { github, forge, count } = await connected();
  const [ref, from, to] = ['refs/heads/main', 'a'.repeat(40), 'b'.repeat(40)] as const;
  for (let second = 1; second <= 350; second++) github.activity.push({ ref, from, to, at: second * 1000 });
  const forced = { ref, from, to, at: 400_000, isForced: true, actor: 'sam' };
  const deleted = { ref: 'refs/heads/old', from, to: null, at: 500_000, isForced: false, actor: null };
  github.activity.push(forced, deleted);
  const rows = await forge.activity({ ref, since: 201_000 });
  expect([rows.length, rows[0], count('GET')]).toEqual([151, forced, 2]);
  expect(await forge.activity({ since: 400_000 })).toEqual([deleted, forced]);
});

describe('failures', () => {
  const list = (forge: Forge) => forge.pullRequests({ state: 'open' });
  const SECONDARY = 'You have exceeded a secondary rate limit';
  const spentFor = (seconds: number) => ({
    headers: { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': String(Math.floor(Date.now() / 1000) + seconds) },
  });

  it.each([
    ['a server error', 502, {}],
    ['a primary limit that is over', 403, spentFor(0)],
    ['a short secondary limit', 429, { message: SECONDARY, headers: { 'retry-after': '1' } }],
  ])('tries again after %s', async (_, status, failure) => {
    const { github, forge, count } = await connected();
    github.failNext('GET', status, failure);
    expect([await list(forge), count('GET')]).toEqual([[], 2]);
  });

  it.each([
    ['an outage', 503, {}, /status 503/, 3],
    ['a primary limit', 403, spentFor(1800), /rate limit.*Try again in \d\d minutes/, 1],
    ['a secondary limit', 429, { message: SECONDARY, headers: { 'retry-after': '120' } }, /in 2 minutes/, 1],
    ['a secondary limit with no time', 403, { message: SECONDARY }, /in 1 minute\./, 1],
    ['an expired token', 401, {}, /expired.*GITHUB_TOKEN/, 1],
    ['a reply that quotes the token', 400, { message: `Bad header ${TOKEN}` }, /Bad header \*\*\*/, 1],
  ])('gives up on %s, keeping the token out of it', async (_, status, failure, words, tries) => {
    const { github, forge, count } = await connected();
    github.failNext('GET', status, { ...failure, ...OUTAGE });
    const problem = await list(forge).catch((thrown) => thrown);
    expect(problem.message).toMatch(words);
    expect(inspect([problem, forge], { depth: null })).not.toContain(TOKEN);
    expect(count('GET')).toBe(tries);
  });
});
