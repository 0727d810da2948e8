import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { openCheckout, renderBlocks } from '../../src/index.js';
import { chatWith } from '../support/chat.js';
import { PUSHED_TOPIC, TOPIC } from '../support/situations.js';
import { teamFor } from '../support/team.js';
import { World } from '../support/world.js';
import { fakeGitHub } from './fake-github.js';

const REVERT = 'revert the last commit on main';

async function onGitHub(given = PUSHED_TOPIC) {
  const world = World.create(given);
  const github = await fakeGitHub(world);
  for (const [name, value] of Object.entries(github.variables)) vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
  return { world, github, start: world.snapshot().origin, ...chatWith(teamFor(world, { url: github.url }).team) };
}

describe('where a pull request is required', () => {
  test.each(['classic', 'ruleset'] as const)(
    'by %s, a revert goes from chat to a pull request, and back',
    async (by) => {
      const { world, github, start, say, press } = await onGitHub();
      github.protect('main', { pullRequest: true, by });
      const preview = await say(REVERT);
      expect(preview.text).toMatch(
        /only by pull request[\s\S]*git push origin HEAD:refs\/heads\/mulligan-revert-add-main\n.*gh pr create/,
      );
      const done = await press(preview, 'Approve');
      expect(done.blocks).toContainEqual({
        type: 'link',
        label: 'Opened pull request #1',
        url: expect.stringMatching('/pull/1$'),
      });
      expect(github.pulls).toMatchObject([
        { state: 'open', head: 'mulligan-revert-add-main', base: 'main', title: 'Revert "Add main"' },
      ]);
      expect(world.snapshot().origin).toEqual({
        ...start,
        'refs/heads/mulligan-revert-add-main': github.pulls[0]?.headCommit,
      });

      await press(await press(done, 'Undo'), 'Approve');
      expect([github.pulls[0]?.state, world.snapshot().origin]).toEqual(['closed', start]);
    },
  );

  test('a branch whose pull request failed is reported as that, and retried', async () => {
    const { github, say, press } = await onGitHub();
    github.protect('main', { pullRequest: true });
    const preview = await say(REVERT);
    github.failNext('POST /pulls', 403, { message: 'Resource not accessible by personal access token' });
    const done = await press(preview, 'Approve');
    expect([done.text, github.pulls]).toEqual([
      expect.stringMatching('is pushed, but I could not open its pull request'),
      [],
    ]);
    await press(await press(done, 'Try again'), 'Approve');
    expect(github.pulls).toMatchObject([{ state: 'open', title: 'Revert "Add main"' }]);
  });

  test('one that has been merged is not closed by an undo', async () => {
    const { github, say, press } = await onGitHub();
    github.protect('main', { pullRequest: true });
    const done = await press(await say(REVERT), 'Approve');
    Object.assign(github.pulls[0] ?? {}, { state: 'merged', mergeCommit: github.pulls[0]?.headCommit });
    expect(await press(done, 'Undo')).toMatchObject({
      text: expect.stringMatching('has been merged'),
      choices: [{ label: 'Revert PR 1' }],
    });
  });
});

describe("the host's rules", () => {
  test('protect a branch, as do rules that cannot be read', async () => {
    const { github, say } = await onGitHub();
    github.failNext(/GET \/repos/, 503, { times: 99 });
    expect((await say('undo the last commit on topic')).text).toMatch(
      /topic is protected[\s\S]*treat topic as protected/,
    );
    const other = await onGitHub();
    other.github.protect('topic');
    expect((await other.say('undo the last commit on topic')).text).toMatch('topic is protected');
  });

  test('a rewrite names the open pull requests that it affects', async () => {
    const { github, say } = await onGitHub();
    github.addPull({ head: 'topic', title: 'The form' });
    expect((await say('squash the last 2 commits on topic')).text).toMatch(
      'changes the open pull request #1 "The form"',
    );
  });
});

test('the activity API names who force-pushed, before the first fetch too', async () => {
  const { world, github, start, say, press } = await onGitHub();
  const [from = '', to = ''] = world.sh('git rev-parse topic topic~').split('\n');
  world.sh('git push -qf origin topic~:topic; git -C ../origin.git config uploadpack.allowAnySHA1InWant true');
  github.activity.push({
    ref: 'refs/heads/topic',
    from,
    to,
    isForced: true,
    at: Date.now() - 3_600_000,
    actor: 'octo',
  });
  const answer = await say('what happened to topic?');
  expect(answer.text).toMatch('1 hour ago: topic was force-pushed by octo');
  await press(await press(answer, 'Restore topic'), 'Approve');
  expect(world.snapshot().origin).toEqual(start);
});

test('in a checkout, opening a pull request pushes first, and never opens a second', async () => {
  const { world, github } = await onGitHub(TOPIC);
  // The fake takes only its token, so git goes to the same repository by its path.
  world.sh(`git remote set-url origin ${github.url}; git config url.${world.origin}.insteadOf ${github.url}`);
  const bot = await openCheckout(world.checkout);
  onTestFinished(() => bot.close());
  const say = async (text: string) =>
    renderBlocks((await bot.handle({ conversation: 'test', input: { type: 'text', text } })).blocks, { width: 400 });
  await say('open a PR for this branch');
  expect(await say('yes')).toMatch('Opened pull request #1');
  expect(github.pulls).toMatchObject([{ head: 'topic', base: 'main', headCommit: world.sh('git rev-parse HEAD') }]);
  expect(await say('open a PR for this branch')).toMatch('already has an open pull request, #1');
});
