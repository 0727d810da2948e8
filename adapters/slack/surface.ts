import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from '@slack/bolt';
import { notice } from '../../src/team/cards.js';
import type { Card, Surface } from '../../src/team/chat.js';
import { Problem } from '../../src/text/problem.js';
import { asUndeliverable, type ChatCalls } from './chat-calls.js';
import { refusalOf } from './client.js';
import type { Files } from './files.js';
import { isDirect, type Origin } from './incoming.js';
import { type Rendered, render, requestMessage, type SlackMessage, statusMessage } from './render.js';

const INERT = { parse: 'none', link_names: false } as const;
const NO_PREVIEWS = { ...INERT, mrkdwn: false, unfurl_links: false, unfurl_media: false } as const;
const PICTURE_PAUSES_MS = [0, 1000];
const SHUT_OUT = ['not_in_channel', 'channel_not_found'];
const NOT_ATTACHED = 'I could not attach the rest of that reply. Ask for less of it, or try again.';

export interface SlackClients {
  chat: ChatCalls;
  files: Files;
  logger: Logger;
  botName: string;
}

/** Answers one event: in a thread in a channel, and wherever the person wrote in a direct message. */
export class SlackSurface implements Surface {
  private root?: Promise<string | undefined>;
  private progressTs?: string;
  private isShutOut = false;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly clients: SlackClients,
    private readonly origin: Origin,
  ) {}

  async thread(): Promise<string> {
    const { channel } = this.origin;
    const root = await this.threadTs();
    // People rarely thread direct messages, so the whole channel is one conversation and "undo that" works.
    return isDirect(channel) ? channel : `${channel}:${root}`;
  }

  working(status: string): Promise<void> {
    return this.inTurn(async () => {
      if (this.progressTs) await this.update(this.origin.channel, this.progressTs, statusMessage(status));
      else this.progressTs = await this.say(statusMessage(status), await this.threadTs());
    }).catch((error) => this.clients.logger.warn('Progress was not shown:', error));
  }

  post(card: Card): Promise<string> {
    return this.answer(async () => `${this.origin.channel}:${await this.postCard(card)}`);
  }

  rewrite(message: string, card: Card): Promise<void> {
    const [channel = '', ts = ''] = message.split(':');
    return this.answer(() => this.show(card, (content) => this.update(channel, ts, content)));
  }

  whisper(card: Card): Promise<void> {
    const { channel, user, threadTs, command } = this.origin;
    return this.answer(async () => {
      if (this.isShutOut) return;
      const { message } = render(card);
      if (command) await command.respond({ ...message, response_type: 'ephemeral' });
      else if (isDirect(channel) || !user) await this.postCard(card);
      // Use a thread only if the person is already in it: Slack shows no thread for an ephemeral message.
      else
        await this.clients.chat.to(channel, (chat) =>
          chat.postEphemeral({ ...message, ...INERT, channel, user, thread_ts: threadTs }),
        );
    });
  }

  /** Runs calls in order, so that a slow progress message cannot land after the answer that should remove it. */
  private inTurn<Result>(step: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(step);
    this.queue = result.catch(() => {});
    return result;
  }

  private answer<Result>(step: () => Promise<Result>): Promise<Result> {
    return this.inTurn(() => step().finally(() => this.removeProgress())).catch((error: unknown) => {
      throw asUndeliverable(error);
    });
  }

  private async removeProgress(): Promise<void> {
    const ts = this.progressTs;
    this.progressTs = undefined;
    if (!ts) return;
    const { channel } = this.origin;
    await this.clients.chat
      .to(channel, (chat) => chat.delete({ channel, ts }))
      .catch((error) => this.clients.logger.warn('The progress sign was not removed:', error));
  }

  private threadTs(): Promise<string | undefined> {
    this.root ??= this.findRoot();
    return this.root;
  }

  private async findRoot(): Promise<string | undefined> {
    const { channel, threadTs, ts, command } = this.origin;
    const started = command ? await this.quote(command) : ts;
    return isDirect(channel) ? threadTs : (threadTs ?? started);
  }

  private async quote({ user, typed, respond }: NonNullable<Origin['command']>): Promise<string> {
    try {
      return await this.say(requestMessage(user, typed), undefined);
    } catch (error) {
      if (!SHUT_OUT.includes(refusalOf(error) ?? '')) throw error;
      const problem = new Problem(
        'I am not in this conversation, so I cannot answer here.',
        isDirect(this.origin.channel)
          ? 'Send me a direct message instead.'
          : `Type /invite @${this.clients.botName} and ask again.`,
      );
      await respond({ ...render(notice(problem.message)).message, response_type: 'ephemeral' });
      this.isShutOut = true;
      throw problem;
    }
  }

  private async postCard(card: Card): Promise<string> {
    const threadTs = await this.threadTs();
    return this.show(card, (content) => this.say(content, threadTs));
  }

  /** Sends the card with its picture if Slack will take it, and else with the text graph. */
  private async show<Result>(card: Card, send: (content: SlackMessage) => Promise<Result>): Promise<Result> {
    const picture = card.blocks.find((block) => block.type === 'picture');
    const uploaded = picture && (await this.clients.files.upload(picture));
    for (const pause of uploaded ? PICTURE_PAUSES_MS : []) {
      await sleep(pause);
      try {
        return await this.deliver(render(card, uploaded), send);
      } catch (error) {
        if (refusalOf(error) !== 'invalid_blocks') throw error;
        this.clients.logger.warn('Slack would not show the picture:', error);
      }
    }
    return this.deliver(render(card), send);
  }

  private async deliver<Result>(
    { message, attachment }: Rendered,
    send: (content: SlackMessage) => Promise<Result>,
  ): Promise<Result> {
    const result = await send(message);
    if (!attachment) return result;
    const threadTs = await this.threadTs();
    if (!(await this.clients.files.attach(attachment, this.origin.channel, threadTs)))
      await this.say(render(notice(NOT_ATTACHED)).message, threadTs).catch(this.clients.logger.warn);
    return result;
  }

  private async say(content: SlackMessage, threadTs: string | undefined): Promise<string> {
    const { channel } = this.origin;
    const { ts } = await this.clients.chat.to(channel, (chat) =>
      chat.postMessage({ ...content, ...NO_PREVIEWS, channel, thread_ts: threadTs }),
    );
    if (!ts) throw new Error('Slack did not name the message that it posted');
    return ts;
  }

  private async update(channel: string, ts: string, content: SlackMessage): Promise<void> {
    await this.clients.chat.to(channel, (chat) => chat.update({ ...content, ...INERT, channel, ts }));
  }
}
