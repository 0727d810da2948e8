import { randomUUID } from 'node:crypto';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import type { Bot } from '../../src/bot/bot.js';
import type { Input, Progress, Reply } from '../../src/bot/messages.js';
import { openCheckout } from '../../src/bot/open.js';
import { Refusal } from '../../src/text/problem.js';
import { Previews } from './previews.js';

/** How long work that changes nothing, such as a stalled fetch, may hold up the exit. */
const GRACE_MS = 1000;

export interface Caller {
  /** Aborted when the client gives the call up, or goes. */
  signal: AbortSignal;
  onProgress(progress: Progress): void;
}

/** One agent's conversation with the bot. */
export class Agent {
  readonly directory: string;
  readonly previews: Previews;
  /** New for each server, so that two on one repository share no waiting question and no "it". */
  private readonly conversation = `mcp ${randomUUID()}`;
  private bot: Bot | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private applying: Promise<unknown> | undefined;

  constructor(directory: string) {
    this.directory = path.resolve(directory);
    this.previews = new Previews(this.directory);
  }

  /** Calls wait here and not in the bot, so that an approval which was given up meanwhile is never applied. */
  ask(input: Input, { signal, onProgress }: Caller): Promise<Reply> {
    return this.inTurn(async () => {
      const bot = await this.open();
      if (signal.aborted) throw new Refusal('The call was cancelled, so I changed nothing.', 'Ask again.');
      const handled = bot.handle({ conversation: this.conversation, input, onProgress });
      if (input.type === 'approve') this.applying = handled;
      const reply = await handled;
      this.previews.follow(reply);
      return reply;
    });
  }

  /** Rejects with the cause and the cure where there is no repository to work on. */
  async requireRepository(): Promise<void> {
    if (!this.bot) await this.inTurn(() => this.open());
  }

  async close(): Promise<void> {
    await this.applying;
    await Promise.race([this.inTurn(async () => this.bot?.close()), delay(GRACE_MS)]);
  }

  /** A failure is not remembered: the folder may be a repository by the next call. */
  private async open(): Promise<Bot> {
    this.bot ??= await openCheckout(this.directory);
    return this.bot;
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => {});
    return result;
  }
}
