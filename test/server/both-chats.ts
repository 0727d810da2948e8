import { randomUUID } from 'node:crypto';
import type { FakeDiscord } from '../discord/fake-discord.js';
import { controlsIn, wordsIn as wordsOnDiscord } from '../discord/limits.js';
import type { FakeSlack } from '../slack/fake-slack.js';
import { nodesIn, wordsIn } from '../slack/limits.js';

export interface Seen {
  words: string;
  buttons: string[];
  /** Gives the event's id. */
  press(person: number, label: string): Promise<string>;
}

/** What a person does and sees, the same on either platform. People are numbered from 1. */
export interface Chat {
  name: 'slack' | 'discord';
  /** Starts a thread, and gives a way to read it. */
  ask(person: number, words: string): Promise<() => Seen[]>;
  /** Each call to the platform first waits for this, and fails if it gives true. */
  failWhen(isFailing: () => boolean | Promise<boolean>): void;
}

export function slackChat(slack: FakeSlack): Chat {
  return {
    name: 'slack',
    async ask(person, words) {
      const { ts } = await slack.mention(`U${person}`, words);
      return () =>
        slack.messages
          .filter(({ thread_ts, onlyFor, blocks }) => thread_ts === ts && !onlyFor && blocks[0]?.type !== 'context')
          .map((message) => structuredClone(message))
          .map((message) => ({
            words: wordsIn(message.blocks),
            buttons: nodesIn(message.blocks).flatMap(({ type, text }) => (type === 'button' ? text.text : [])),
            async press(by, label) {
              const id = randomUUID();
              await slack.press(`U${by}`, message, label, id);
              return id;
            },
          }));
    },
    failWhen(isFailing) {
      slack.interfere = async () => ((await isFailing()) ? 503 : undefined);
    },
  };
}

export function discordChat(discord: FakeDiscord): Chat {
  return {
    name: 'discord',
    async ask(person, words) {
      const { id } = discord.mention(String(person), '100', words).d;
      return () =>
        discord.posted
          .filter((message) => message.channel_id === id && !message.onlyFor && !wordsOnDiscord(message).includes('⏳'))
          .map((message) => ({
            words: wordsOnDiscord(message).replaceAll('\\', ''),
            buttons: controlsIn(message).map(({ label }) => label),
            press: async (by, label) => discord.press(String(by), message, label).d.id,
          }));
    },
    failWhen(isFailing) {
      discord.intercept = async () => ((await isFailing()) ? { status: 503 } : undefined);
    },
  };
}

export const offering = (messages: Seen[], label: string) => messages.find(({ buttons }) => buttons.includes(label));
