import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { describe, expect, onTestFinished, test } from 'vitest';
import { openCheckout, renderBlocks } from '../../src/index.js';
import { modelSettingsFrom } from '../../src/language/llm/settings.js';
import { checkRecipe } from '../support/check-recipe.js';
import { CONFLICTING, DIVERGED, TOPIC, TWO_COMMITS } from '../support/situations.js';
import { World } from '../support/world.js';

const VAGUE = 'that commit situation is not great';

describe('a conversation', () => {
  test('follow-ups change the pending plan, and "why" leaves it waiting', async () => {
    const world = World.create(`${TOPIC}; git branch release`);
    const said = [
      'undo my last two commits but keep them on a branch',
      'make it three',
      'call the branch spike',
      'on release instead',
    ];
    expect((await world.preview(said)).text).toMatch(
      'take the last 3 commits off release and keep them on a new branch, spike',
    );
    expect((await world.say('why?')).text).toMatch(/off release[\s\S]*can be undone/);
    expect((await world.say('never mind')).text).toMatch('Cancelled');
  });

  test('words that the waiting request cannot take are a request of their own', async () => {
    const world = World.create(TWO_COMMITS);
    const said = ['undo my last commit but keep it on a branch', 'change the message of HEAD~1 to "First"'];
    expect((await world.preview(said)).intent).toBe('reword');
  });

  test('an answer continues the request', async () => {
    const world = World.create(TWO_COMMITS);
    expect((await world.preview(['revert the commit "Add"', 'the second one'])).text).toMatch(/reverts \w+ "Add one"/);
    await world.carryOut(['reword my last commit', 'Zweite Datei für die Liste']);
    expect(world.sh('git log -1 --format=%s')).toBe('Zweite Datei für die Liste');
  });

  test('a request is not taken for the message that was asked for', async () => {
    const world = World.create(TWO_COMMITS);
    await world.say('reword my last commit');
    expect((await world.say('undo my last commit')).text).toMatch('or a new request?');
    expect((await world.preview('2')).intent).toBe('undo_commits');
  });

  test('a limit that was not understood is put to the user', async () => {
    const world = World.create(TWO_COMMITS);
    expect(await world.say('undo my last commit unless the build is green')).toMatchObject({
      kind: 'question',
      text: expect.stringMatching('"unless the build is green"'),
    });
  });

  test('a predicted conflict is answered by naming a branch', async () => {
    await checkRecipe({
      given: CONFLICTING,
      say: ['rebase onto main', 'take the version from topic'],
      likeGit: 'git rebase -X theirs main',
    });
  });

  test('several steps are one plan and one undo', async () => {
    const likeGit = 'git rebase main; git reset --soft HEAD~3; git commit -m "Add it all"; git branch spare';
    await checkRecipe({
      given: DIVERGED,
      say: 'rebase onto main, then squash my last 3 commits with the message "Add it all", then create a branch called spare',
      likeGit,
    });
  });
});

describe('a language model', () => {
  async function askWithModel(words: string, answer: (response: http.ServerResponse) => void, timeoutMs?: number) {
    const received: string[] = [];
    const server = http.createServer(async (request, response) => {
      received.push(`${request.url} ${request.headers.authorization} ${Buffer.concat(await request.toArray())}`);
      answer(response);
    });
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
    const world = World.create(`${TOPIC}; save private-name.txt Notes 'private content'`);
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/v1`;
    const bot = await openCheckout(world.checkout, { languageModel: { url, model: 'small', key: 'key', timeoutMs } });
    onTestFinished(() => {
      server.closeAllConnections();
      server.close();
      return bot.close();
    });
    const start = world.snapshot();
    const reply = await bot.handle({ conversation: 'test', input: { type: 'text', text: words } });
    expect(world.snapshot()).toEqual(start);
    return { reply, text: renderBlocks(reply.blocks), received };
  }
  const saying = (content: string) => (response: http.ServerResponse) =>
    response.end(JSON.stringify({ choices: [{ message: { content } }] }));

  test('reads what the parser is unsure of, from the words and ref names alone', async () => {
    const { reply, text, received } = await askWithModel(
      VAGUE,
      saying('```json\n{"steps":[{"name":"undo_commits","count":2,"branch":null}]}\n```'),
    );
    expect([reply.kind, text]).toEqual(['plan', expect.stringMatching(/last 2 commits[\s\S]*language model/)]);
    expect(received).toEqual([expect.stringMatching(/^\/v1\/chat\/completions Bearer key .*not great.*topic/)]);
    expect(received[0]).not.toMatch(/private|Add tracing/);
  });

  const STEP = '{"steps":[{"name":"squash","args":{"commits":{"count":3,"except":["HEAD"]}}}]}';

  test.each([`<think>Maybe {"steps":[{"name":"push"}]}? No.</think>\n${STEP}`, `So {not} a push.</think>${STEP}`])(
    'may reason first, and may use any argument of the specs: %j',
    async (content) => {
      const { text, received } = await askWithModel(VAGUE, saying(content));
      expect(text).toMatch(/^I will squash 2 commits/);
      expect(received[0]).toMatch(/rename_branch: Rename a branch\\n {2}branch \(string\).*COMMITS: /);
    },
  );

  test('is not asked when the parser is sure', async () => {
    expect((await askWithModel('undo my last commit', saying('{}'))).received).toEqual([]);
  });

  test.each<[string, (response: http.ServerResponse) => void, number?]>([
    ['a timeout', () => {}, 50],
    ['an error', (response) => response.writeHead(500).end()],
    ['prose', saying('Try git reset --hard')],
    ['reasoning that never ends', saying(`<think>Perhaps ${STEP}`)],
    ['an argument of another request', saying('{"steps":[{"name":"push","args":{"count":2}}]}')],
    ['an unknown intent', saying('{"steps":[{"name":"run"}]}')],
    ['a command', saying('{"steps":[{"name":"push","command":"git push -f"}]}')],
  ])('gives way to the offline choices on %s', async (_, answer, timeoutMs) => {
    const { reply, text } = await askWithModel(VAGUE, answer, timeoutMs);
    expect([reply.kind, reply.choices.length, text]).toEqual(['question', 3, expect.stringMatching('not sure')]);
  });

  test('its timeout is a setting', () => {
    const withSeconds = (MULLIGAN_LLM_SECONDS: string) =>
      modelSettingsFrom({ MULLIGAN_LLM_URL: 'http://127.0.0.1:1', MULLIGAN_LLM_MODEL: 'small', MULLIGAN_LLM_SECONDS });
    expect(withSeconds('90')?.timeoutMs).toBe(90_000);
    for (const bad of ['soon', '0', '301']) expect(() => withSeconds(bad)).toThrow('not a number of seconds');
  });

  test('half a setting is an error', () => {
    expect(() => modelSettingsFrom({ MULLIGAN_LLM_MODEL: 'small' })).toThrow('needs MULLIGAN_LLM_URL');
  });
});

test('"to a new branch instead" forgets the branch that was named', async () => {
  const world = World.create("git branch other; save a.txt 'Add a'");
  const { plan } = await world.preview(['move my last commit to other', 'to a new branch instead']);
  expect(plan.refs.map(({ name, from }) => [name === 'refs/heads/other', from === null])).toContainEqual([false, true]);
  expect(plan.refs.map(({ name }) => name)).not.toContain('refs/heads/other');
});
