import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { otherRepositoriesNamed } from '../../src/team/other-repository.js';
import { fakeGitHub } from '../forge/fake-github.js';
import { chatWith } from '../support/chat.js';
import { PUSHED_TOPIC } from '../support/situations.js';
import { teamFor } from '../support/team.js';
import { World } from '../support/world.js';

const DROP = 'throw away the last two commits on topic';
const LEAD = { user: 'U3' };

async function waiting(words: string, { given = PUSHED_TOPIC, onGitHub = false } = {}) {
  const world = World.create(given);
  const github = await fakeGitHub(world);
  if (onGitHub) for (const [name, value] of Object.entries(github.variables)) vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
  const { team, config } = teamFor(world, onGitHub ? { url: github.url } : {});
  const chat = chatWith(team);
  const preview = await chat.say(words);
  const approve = (place = {}, by = chat) => by.press(preview, 'Approve', place);
  return { world, github, team, config, approve, ...chat, origin: () => world.snapshot().origin };
}

describe('a waiting plan is judged again', () => {
  test.each([DROP, 'delete the branch topic'])('against the config: %s', async (words) => {
    const { world, team, approve, origin } = await waiting(words);
    const start = origin();
    await team.close();
    const refusal = await approve({}, chatWith(teamFor(world, { protected: ['top*'] }).team));
    expect(refusal).toMatchObject({ how: 'rewrite', actions: [], text: expect.stringMatching('topic is protected') });
    expect(origin()).toEqual(start);
  });

  test("against the remote's default branch", async () => {
    const { world, approve, press, origin } = await waiting(DROP);
    const start = origin();
    world.sh('git -C ../origin.git symbolic-ref HEAD refs/heads/topic');
    const refusal = await approve();
    expect(refusal.text).toMatch('no longer allowed');
    expect(origin()).toEqual(start);
    expect((await press(refusal, 'Preview it again')).choices[0]?.label).toMatch('Revert');
  });

  test.each([
    [DROP, {}, /force|protected/],
    ['revert the last commit on topic', { pullRequest: true }, /only by pull request/],
  ])("against the host's rules: %s", async (words, rules, cause) => {
    const { github, approve, origin } = await waiting(words, { onGitHub: true });
    const start = origin();
    github.protect('topic', rules);
    expect((await approve()).text).toMatch(cause);
    expect([origin(), github.pulls]).toEqual([start, []]);
  });

  test('and goes on waiting while those rules cannot be read', async () => {
    const { github, approve, origin } = await waiting(DROP, { onGitHub: true });
    const start = origin();
    github.failNext(/branches/, 403, { times: 2 });
    expect(await approve()).toMatchObject({ how: 'post', text: expect.stringMatching('cannot tell whether') });
    expect(origin()).toEqual(start);
  });

  test("for a second opinion, once its branch has the only copy of a colleague's commits", async () => {
    const given = `${PUSHED_TOPIC}; colleague save theirs.js Theirs; git push -q origin topic topic:copy`;
    const { world, approve, origin } = await waiting('delete the branch topic', { given });
    world.sh('git push -q origin :copy');
    expect((await approve()).text).toMatch('second opinion');
    expect(origin()).toHaveProperty('refs/heads/topic');
    await approve(LEAD);
    expect(origin()).not.toHaveProperty('refs/heads/topic');
  });

  test("for a second opinion, once the commits' address is no longer the requester's", async () => {
    const { config, approve } = await waiting(DROP);
    Object.assign(config.people.get('me') ?? {}, { emails: ['new@example.com'] });
    expect((await approve()).text).toMatch('second opinion');
  });

  test('in a checkout too', async () => {
    const world = World.create(`${PUSHED_TOPIC}; git reset -q --hard HEAD~`);
    const start = world.snapshot();
    await world.preview('force push');
    world.sh('git config mulligan.protected topic');
    expect((await world.say('yes')).text).toMatch('no longer allowed');
    expect(world.snapshot().origin).toEqual(start.origin);
  });
});

describe('a repository that the channel does not have', () => {
  const setUp = () => chatWith(teamFor(World.create(PUSHED_TOPIC), {}, { payroll: { channels: ['slack:C2'] } }).team);

  test.each([
    'in the NAME repo, delete the branch topic',
    'delete the branch topic from the `NAME` repository please',
    'in repo NAME delete topic',
    'NAME: delete the branch topic',
    'in NAME, delete the branch topic',
    'delete the branch topic in NAME',
    'in the acme/NAME repo, list the branches',
  ])('is refused in the same words whether or not it exists: %s', async (words) => {
    const { say } = setUp();
    const [real, invented] = [await say(words.replace('NAME', 'payroll')), await say(words.replace('NAME', 'ledger'))];
    expect(real).toMatchObject({ actions: [], text: expect.stringMatching('no repository called') });
    expect(real.text.replace('payroll', 'ledger')).toBe(invented.text);
  });

  test('is no branch or folder, even before the first fetch, and a misreading is one press from its answer', async () => {
    const { say, press } = setUp();
    expect((await say('in topic, undo the last commit')).actions).toHaveLength(2);
    expect((await say('what changed in src?', { thread: 'T2' })).text).not.toMatch('no repository');
    const refusal = await say('list the branches in the wretched repo', { thread: 'T3' });
    expect((await press(refusal, 'I meant shop', { thread: 'T3' })).text).toMatch('topic');
  });

  test.each([
    'what happened in this repo today?',
    'in the shop repo, list the branches',
    'the repo is a mess, what changed?',
    'error: failed to push some refs',
    'reword the last commit to "in the payroll repo: tidy"',
    'what is in 3f2a1bc?',
    'remove .env from the whole repository',
    'who changed line 3 in app.js',
  ])('is not read into: %s', (words) => {
    expect(otherRepositoriesNamed(words, ['shop'], ['payroll'])).toEqual([]);
  });
});

test('every preview and result names its repository', async () => {
  const { say, press } = chatWith(teamFor(World.create(PUSHED_TOPIC)).team);
  const [preview, other] = [await say(DROP), await say(DROP, { thread: 'T2' })];
  for (const card of [preview, await press(other, 'Cancel', { thread: 'T2' }), await press(preview, 'Approve')])
    expect(card).toMatchObject({
      headline: expect.stringMatching(/^shop: /),
      text: expect.stringMatching('Repository: shop'),
    });
});
