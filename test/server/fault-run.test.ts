// People ask for and approve plans while the remote and the chats stall and fail, and the server is killed.
// FAULT_APPROVALS sets the length and FAULT_SEED the dice. The timing is real, so a seed repeats the choices, not the races.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { Database } from '../../src/journal/connection.js';
import type { Fault } from '../support/flaky-remote.js';
import { World } from '../support/world.js';
import { type Chat, offering, type Seen } from './both-chats.js';
import { restartableServer } from './restartable.js';

const APPROVALS = Number(process.env.FAULT_APPROVALS ?? 24);
const SEED = Number(process.env.FAULT_SEED ?? 1);
const AT_ONCE = 6;
// Enough that nobody meets the limit on requests a minute.
const PEOPLE = 30;
const REQUESTS = ['undo the last commit on', 'revert the last commit on', 'delete the branch'];
const REMOTE_FAULTS: Fault[] = [
  'fail',
  'stall',
  'lose the answer',
  'hold the push',
  'drop the push',
  'repeat the push',
];
const FAULTS = ['kill', ...REMOTE_FAULTS, 'chat fails', 'chat stalls', 'kill', 'shutdown'] as const;

function dice(seed: number) {
  let state = seed * 7919 + 1;
  const roll = (sides: number) => {
    state = (state * 48271) % 2147483647;
    return state % sides;
  };
  return { roll, pick: <T>(items: readonly T[]) => items[roll(items.length)] as T };
}

interface Story {
  branch: string;
  chat: Chat;
  thread: () => Seen[];

  /** The place of the preview in its thread. A second copy of it may keep its buttons. */
  pressed: number;
  /** All that the thread has shown after each press, since a card that is rewritten loses its words. */
  history: string;
  /** Each with how the thread looked before it. */
  presses: { label: string; event: string; before: string }[];
}

const CANCELLED = /Cancelled\.|plan was cancelled/;

const looks = (messages: Seen[]) => messages.map(({ words }) => words).join('\n---\n');

async function within<T>(ms: number, probe: () => T) {
  for (const end = Date.now() + ms; !probe() && Date.now() < end; ) await sleep(50);
  return probe();
}

function rowsOf(file: string, query: string) {
  const database = new Database(file);
  const rows = database.prepare<[], string>(query).pluck().all();
  database.close();
  return rows;
}

/** What is untrue or untold in one thread. `runs` counts the pushes that the remote itself took. */
function faultsIn({ thread, pressed, history, presses }: Story, runs: number, wasHeard: (event: string) => boolean) {
  const messages = thread();
  const words = looks(messages);
  const [saysDone, saysCancelled] = [words.includes('Done. That was operation'), CANCELLED.test(history + words)];
  const heard = presses.filter(({ event }) => wasHeard(event));
  const wrongs = {
    'it ran twice': runs > 1,
    'it ran unapproved': runs > 0 && !heard.some(({ label }) => label === 'Approve'),
    'it ran although cancelled': runs > 0 && saysCancelled && !history.includes('Should it still turn up'),
    'it ran untold': runs > 0 && !(saysDone && offering(messages, 'Undo')),
    'it is told as done, and did not run': runs === 0 && saysDone,
    'its card keeps Approve': (saysDone || saysCancelled) && messages[pressed]?.buttons.includes('Approve'),
    'a press got no answer': !saysDone && !saysCancelled && heard.at(-1)?.before === words,
    'its last word leaves it open':
      runs === 0 && !saysCancelled && /cannot yet tell/.test(messages.at(-1)?.words ?? ''),
  };
  return Object.entries(wrongs).flatMap(([wrong, holds]) => (holds ? wrong : []));
}

test(`${APPROVALS} approvals under faults: each runs once or not at all, and every thread is told the truth`, {
  timeout: 300_000 + APPROVALS * 5000,
}, async () => {
  const branches = APPROVALS * 3;
  const world = World.create(`git switch -qc topic; save a.txt 'Add a'; save b.txt 'Add b'; git push -q origin topic
    seq ${branches} | sed 's|.*|create refs/heads/job-& refs/heads/topic|' | git -C ../origin.git update-ref --stdin
    git -C ../origin.git pack-refs --all; touch ../pushes
    printf '#!/bin/sh\\ncut -d/ -f3 >>../pushes\\n' >../origin.git/hooks/post-receive; chmod +x ../origin.git/hooks/post-receive`);
  const server = await restartableServer(world, { people: PEOPLE, stallSeconds: 2 });
  const chats = Object.values(server.chats);
  const stories: Story[] = [];
  const happened = new Map<string, number>();
  let [approved, started, isOver] = [0, 0, false];
  const wasHeard = () => {
    const seen = new Set(rowsOf(path.join(world.stateDirectory, 'team.sqlite'), 'SELECT id FROM seen'));
    return (event: string) => seen.has(`slack:${event}`) || seen.has(`discord:${event}`);
  };

  async function live(number: number) {
    const { roll, pick } = dice(SEED * 100_000 + number);
    const [chat, person, branch] = [pick(chats), roll(PEOPLE) + 1, `job-${number}`];
    const thread = await chat.ask(person, `${pick(REQUESTS)} ${branch}`).catch(() => undefined);
    if (!thread || !(await within(8000, () => thread().length > 0))) return sleep(1000);
    const pressed = thread().findIndex(({ buttons }) => buttons.includes('Approve'));
    const preview = thread()[pressed];
    if (!preview) return sleep(1000);
    const story: Story = { branch, chat, thread, pressed, history: '', presses: [] };
    stories.push(story);
    const press = async (label: string) => {
      const before = looks(thread());
      const event = await preview.press(person, label).catch(() => '');
      story.presses.push({ label, event, before });
      await within(4000, () => looks(thread()) !== before);
      story.history += looks(thread());
    };
    const habit = pick(['approve', 'approve', 'approve', 'insist', 'insist', 'double', 'waver', 'cancel'] as const);
    if (habit === 'cancel') await press('Cancel');
    const second = { double: 'Approve', waver: 'Cancel' }[habit as string];
    await Promise.all([press('Approve'), second && sleep(roll(300)).then(() => press(second))]);
    for (let tries = 0; habit === 'insist' && tries < 3 && !offering(thread(), 'Undo'); tries += 1)
      await press('Approve');
    const isHeard = wasHeard();
    if (habit !== 'cancel' && story.presses.some(({ label, event }) => label === 'Approve' && isHeard(event)))
      approved += 1;
  }

  async function strike(fault: (typeof FAULTS)[number], ms: number, chat: Chat) {
    happened.set(fault, (happened.get(fault) ?? 0) + 1);
    if (fault === 'kill' || fault === 'shutdown') {
      await server.stop(fault === 'kill' ? 'SIGKILL' : 'SIGTERM');
      await server.startAgain();
    } else if (fault === 'chat fails' || fault === 'chat stalls') {
      const over = sleep(ms * 2, false);
      chat.failWhen(() => fault === 'chat fails' || over);
      await over;
      chat.failWhen(() => false);
    } else {
      server.remote.fault = fault;
      await sleep(ms);
      server.remote.fault = undefined;
      await sleep(fault === 'hold the push' ? ms * 2 : 0);
      await server.remote.release();
    }
  }

  /** Each goes through the faults in its own order, so two may strike at once. Only the first restarts the server. */
  async function misfortune(lane: number) {
    const { roll, pick } = dice(SEED + lane);
    const faults = FAULTS.filter((fault) => (lane === 0) === !REMOTE_FAULTS.includes(fault as Fault));
    for (let turn = roll(faults.length); !isOver; turn += 1) {
      // Paced by the work done, so that a slow machine is not struck so often that nothing gets through.
      const due = approved + 2 + roll(8);
      await within(60_000, () => isOver || approved >= due);
      await sleep(roll(1000));
      await strike(faults[turn % faults.length] ?? 'kill', 500 + roll(2500), pick(chats));
    }
  }

  const misfortunes = [misfortune(0), misfortune(1)];
  await Promise.all(
    Array.from({ length: AT_ONCE }, async () => {
      while (approved < APPROVALS && started < branches) await live(++started);
    }),
  );
  isOver = true;
  await Promise.all(misfortunes);

  const pushes = () => fs.readFileSync(path.join(world.root, 'pushes'), 'utf8').split('\n').filter(Boolean);
  const [folder = ''] = fs.readdirSync(path.join(world.stateDirectory, 'repositories'));
  const journal = path.join(world.stateDirectory, 'repositories', folder, 'journal.sqlite');
  await vi.waitFor(
    () => {
      const [pushed, isHeard] = [pushes(), wasHeard()];
      const wrongs = stories.flatMap((story) =>
        faultsIn(story, pushed.filter((name) => name === story.branch).length, isHeard).map(
          (wrong) => `${story.branch} on ${story.chat.name}: ${wrong}\n${looks(story.thread())}`,
        ),
      );
      expect(wrongs).toEqual([]);
      expect(rowsOf(journal, "SELECT number FROM operations WHERE status = 'applying' OR NOT reported")).toEqual([]);
      expect(rowsOf(journal, "SELECT number FROM operations WHERE status = 'done'")).toHaveLength(pushed.length);
      expect(rowsOf(path.join(world.stateDirectory, 'team.sqlite'), 'SELECT letter FROM outbox')).toEqual([]);
    },
    { timeout: 120_000, interval: 1000 },
  );
  expect((await server.stop('SIGTERM')).status).toBe(0);
  expect(server.logs.join('').match(/.*Unexpected failure.*/g)).toBeNull();
  expect(looks(stories.flatMap(({ thread }) => thread())).match(/.*(I did not expect|damaged).*/g)).toBeNull();
  expect(approved).toBeGreaterThanOrEqual(APPROVALS);
  expect(pushes().length).toBeGreaterThan(APPROVALS / 4);
  const cancelled = stories.filter(({ thread, history }) => CANCELLED.test(history + looks(thread()))).length;
  if (!process.env.FAULT_APPROVALS) return;
  const failed = rowsOf(journal, "SELECT number FROM operations WHERE status = 'failed'").length;
  console.log({
    previews: stories.length,
    approved,
    ran: pushes().length,
    cancelled,
    failed,
    ...Object.fromEntries(happened),
  });
});
