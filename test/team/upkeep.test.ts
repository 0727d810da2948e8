import { afterEach, expect, test, vi } from 'vitest';
import { markup } from '../../adapters/discord/markup.js';
import { render } from '../../adapters/slack/render.js';
import { renderBlocks } from '../../src/index.js';
import { TeamStore } from '../../src/journal/team-store.js';
import { LIMITS } from '../../src/limits.js';
import { Timers } from '../../src/team/timers.js';
import { cardOf } from '../slack/connect.js';
import { faultsIn, liveParts } from '../slack/limits.js';
import { chatWith } from '../support/chat.js';
import { PUSHED_TOPIC } from '../support/situations.js';
import { teamFor } from '../support/team.js';
import { World } from '../support/world.js';

afterEach(() => void vi.useRealTimers());

test('timers start at once, spread out, outlast a failure, never overlap, and are waited for', async () => {
  vi.useFakeTimers({ now: 0 });
  const starts: number[][] = [[], [], []];
  const onFailure = vi.fn();
  const outcomes = [
    () => Promise.reject(new Error('unreachable')),
    () => new Promise<void>((resolve) => setTimeout(resolve, 5000)),
    () => Promise.resolve(),
  ];
  const timers = new Timers();
  timers.start(
    outcomes.map((outcome, index) => ({
      everyMs: 300,
      onFailure,
      run() {
        starts[index]?.push(Date.now());
        return outcome();
      },
    })),
  );
  await vi.advanceTimersByTimeAsync(650);
  const stopped = timers.stop().then(() => Date.now());
  await vi.runAllTimersAsync();
  expect(starts).toEqual([[0, 100, 400], [0], [0, 300, 600]]);
  expect(onFailure, 'the same failure is told once').toHaveBeenCalledOnce();
  expect(await stopped).toBe(5000);
});

test('past the request limit a person is told when to try again, and can still approve', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  const { say, press } = chatWith(teamFor(World.create(PUSHED_TOPIC), {}, { other: {} }).team);
  const preview = await say('in shop, undo the last commit on topic');
  vi.advanceTimersByTime(20_000);
  const ask = (user = 'U1') => say('status', { user, thread: 'another' });
  for (let sent = 1; sent < LIMITS.requestsPerMinute; sent++) expect((await ask()).text).toMatch('Which repository');
  expect((await ask()).all).toMatchObject([{ how: 'whisper', text: expect.stringMatching('in 40 seconds') }]);
  expect((await ask('U2')).text).toMatch('Which repository');
  expect((await press(preview, 'Approve')).text).toMatch('Approved by Me');
  vi.advanceTimersByTime(40_000);
  expect((await ask()).text).toMatch('Which repository');
});

test('threads, buttons and refusals expire', () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  const store = new TeamStore(World.create().stateDirectory, 2);
  store.setThread('t', { repository: 'shop', waitingText: null });
  store.setHandle({ id: 'h', repository: 'shop', thread: 't', message: null, text: null });
  store.events.add({ at: Date.now(), conversation: 't', person: 'me', kind: 'refusal', detail: 'No' });
  const keptAfter = (hours: number) => {
    vi.advanceTimersByTime(hours * 3_600_000);
    store.claimEvent('event');
    return [store.thread('t'), store.handle('h'), ...store.events.ofKind('refusal', 0)].filter(Boolean).length;
  };
  expect([keptAfter(47), keptAfter(2)]).toEqual([3, 0]);
  store.close();
});

test('a link is live on both platforms, and only for http and https', () => {
  const link = (url: string) => ({ type: 'link', label: 'Fix [a]', url }) as const;
  const onSlack = (url: string) => render(cardOf({ blocks: [link(url)] })).message;
  const url = 'https://example.com/a b>(c)';
  expect(liveParts(onSlack(url))).toEqual([{ type: 'link', text: 'Fix [a]', url: 'https://example.com/a%20b%3E(c)' }]);
  expect(markup(link(url))).toBe('[Fix \\[a\\]](<https://example.com/a%20b%3E%28c%29>)');
  for (const other of ['javascript:alert(1)', 'file:///a', 'not an address']) {
    expect([liveParts(onSlack(other)), faultsIn(onSlack(other))]).toEqual([[], []]);
    expect(markup(link(other))).not.toContain('](');
  }
  expect(liveParts(onSlack(url + 'a'.repeat(9000)))).toEqual([]);
});

test('messages that wait in line share a fetch, but none is answered from before it arrived', async () => {
  const world = World.create(PUSHED_TOPIC);
  const bot = await world.bot(true);
  let fetches = 0;
  const ask = (conversation: string) =>
    bot.handle({
      conversation,
      input: { type: 'text', text: 'show the log of topic' },
      onProgress: ({ task, stage }) => {
        if (task === 'Fetching' && !stage) fetches += 1;
      },
    });
  await Promise.all(['a', 'b', 'c'].map(ask));
  expect(fetches).toBe(1);
  world.sh("save late.txt 'Late'; git push -q");
  expect(renderBlocks((await ask('d')).blocks)).toContain('Late');
});
