import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { TOKEN as DISCORD_TOKEN } from '../discord/fake-rest.js';
import { controlsIn, wordsIn } from '../discord/limits.js';
import { fakeGitHub, TOKEN as GITHUB_TOKEN } from '../forge/fake-github.js';
import { APP_TOKEN, BOT_TOKEN, eventually, serveOnLoopback } from '../slack/fake-slack.js';
import { PUSHED_TOPIC } from '../support/situations.js';
import { World } from '../support/world.js';
import { configure, platforms, start } from './process.js';

const ME_ON_DISCORD = '123456789012345678';
const MODEL_KEY = 'loopback-model-key';
const kindOf = (file: Buffer | undefined) => file?.toString('latin1', 1, 4);

/** Reads whatever it is asked as a revert on main. */
async function languageModel() {
  const keys: unknown[] = [];
  const content = JSON.stringify({ steps: [{ name: 'revert', branch: 'main', count: 1 }] });
  const { url } = await serveOnLoopback((request, response) => {
    keys.push(request.headers.authorization);
    response.end(JSON.stringify({ choices: [{ message: { content } }] }));
  });
  return { keys, variables: { MULLIGAN_LLM_URL: url, MULLIGAN_LLM_MODEL: 'small', MULLIGAN_LLM_KEY: MODEL_KEY } };
}

// Node, Bolt and discord.js each have a copy of undici, and the first to load makes the connections for all three.
test.each([
  ['Bolt', ''],
  ['discord.js', `--require ${JSON.stringify(createRequire(import.meta.url).resolve('discord.js'))}`],
  ["Node's fetch", '--import data:text/javascript,new(Response)'],
])(
  'Slack, Discord, GitHub, pictures, the model and announcements work together, %s loading first',
  async (_, NODE_OPTIONS) => {
    const world = World.create(PUSHED_TOPIC);
    const [{ slack, discord, endpoints }, github, model] = [
      await platforms(),
      await fakeGitHub(world),
      await languageModel(),
    ];
    github.protect('main', { pullRequest: true, by: 'ruleset' });
    const config = configure(
      world,
      `repos:
  shop:
    url: ${github.url}
    channels: [slack:C1, discord:100]
    writers: [me]
    announce: true
    fetchEveryMinutes: 0.02
people:
  me: { name: Me, emails: [me@example.com], slack: U1, discord: ${ME_ON_DISCORD} }
`,
      {
        SLACK_BOT_TOKEN: BOT_TOKEN,
        SLACK_APP_TOKEN: APP_TOKEN,
        DISCORD_TOKEN,
        ...github.variables,
        ...model.variables,
      },
    );
    const server = start(world, ['serve', '--config', config], { ...endpoints, NODE_OPTIONS });
    await server.logged('Ready');
    const onDiscord = (words: string) =>
      eventually(
        () =>
          discord.posted.find((message) => wordsIn(message).includes(words)) ??
          expect.fail(`No ${words} in ${discord.posted.map(wordsIn)}`),
      );

    await slack.mention('U1', 'undo the last commit on topic');
    discord.mention(ME_ON_DISCORD, '100', 'that commit situation is not great');
    const [inSlack, inDiscord] = [await slack.shown('Approve'), await onDiscord('language model')];
    expect([kindOf(slack.uploads[0]?.bytes), kindOf(inDiscord.files.get('graph-1.png'))]).toEqual(['PNG', 'PNG']);
    expect(JSON.stringify(inSlack.blocks)).toContain('"slack_file":{"id":"F1"}');
    expect(model.keys).toEqual([`Bearer ${MODEL_KEY}`]);

    await slack.press('U1', inSlack, 'Approve');
    discord.press(ME_ON_DISCORD, inDiscord, 'Approve');
    await Promise.all([slack.shown('Approved by Me'), onDiscord('Opened pull request')]);
    expect(world.sh('git -C ../origin.git log -1 --format=%s topic')).toBe('Add tracing');
    expect(github.pulls).toMatchObject([{ state: 'open', base: 'main', title: 'Revert "Add main"' }]);

    world.sh('git push --quiet --force origin main~:main');
    expect((await slack.shown('main was force-pushed')).thread_ts).toBeUndefined();
    const alarm = await onDiscord('main was force');
    expect([alarm.channel_id, controlsIn(alarm).length]).toEqual(['100', 1]);

    server.child.kill('SIGTERM');
    const { status, stdout, stderr } = await server.ended;
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    // A failed upload is only logged, since the words still go out.
    expect(stdout.split('\n').filter((line) => /"level":"(warn|error)"/.test(line))).toEqual([]);
    expect(stdout).not.toMatch(new RegExp([DISCORD_TOKEN, APP_TOKEN, BOT_TOKEN, GITHUB_TOKEN, MODEL_KEY].join('|')));
  },
);
