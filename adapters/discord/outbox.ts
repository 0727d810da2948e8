import { createHash } from 'node:crypto';
import { type APIMessage, MessageFlags, type REST, RESTJSONErrorCodes, type RouteLike, Routes } from 'discord.js';
import type { Card, Log } from '../../src/team/chat.js';
import { Undeliverable } from '../../src/team/chat.js';
import { printable } from '../../src/text/printable.js';
import { messageName } from './events.js';
import { causeOf, hasCode, isFinal } from './failures.js';
import { clipped } from './markup.js';
import { type Rendered, renderCard } from './render.js';

const NONCE_LENGTH = 25;
const THREAD_NAME = 100;

function routeOf(message: string): RouteLike {
  const [channel = '', id = ''] = message.split('/');
  return Routes.channelMessage(channel, id);
}

/** The calls to Discord that answer one event. */
export class Outbox {
  private sent = 0;

  constructor(
    private readonly rest: REST,
    private readonly log: Log,
    private readonly event: string,
  ) {}

  /** Null where the call failed, for calls that an answer can do without. */
  async attempt<Result>(purpose: string, call: () => Promise<Result>): Promise<Result | null> {
    try {
      return await call();
    } catch (error) {
      this.log.warn({ platform: 'discord', event: this.event, cause: causeOf(error) }, `could not ${purpose}`);
      return null;
    }
  }

  /** Sends a card, with fewer uploads each time that Discord refuses it. */
  async deliver(card: Card, send: (message: Rendered) => Promise<string>): Promise<string> {
    let refused: Rendered | undefined;
    for (const uploads of ['all', 'text'] as const) {
      const message = renderCard(card, uploads);
      if (message.files.length === 0) return send(message);
      if (message.files[0]?.name === refused?.files[0]?.name) break;
      const name = await this.attempt('upload', () => send(message));
      if (name !== null) return name;
      refused = message;
    }
    return send(renderCard(card, 'none'));
  }

  /** A function that posts one message. However often it is retried, the nonce makes Discord keep one copy. */
  poster(channel: string, replyTo?: string): (message: Rendered) => Promise<string> {
    const nonce = createHash('sha256')
      .update(`${this.event} ${this.sent++}`)
      .digest('hex')
      .slice(0, NONCE_LENGTH);
    const reference = replyTo && { message_reference: { message_id: replyTo, fail_if_not_exists: false } };
    return async ({ body, files }) => {
      const post = async (extra?: object): Promise<string> => {
        const request = { body: { ...body, ...extra, nonce, enforce_nonce: true }, files };
        return messageName((await this.call('post', Routes.channelMessages(channel), request)) as APIMessage);
      };
      // Replying needs Read Message History, which posting does not.
      return (reference && (await this.attempt('reply', () => post(reference)))) || post();
    };
  }

  async edit(message: string, content: Rendered): Promise<string> {
    await this.call('patch', routeOf(message), content);
    return message;
  }

  async remove(message: string): Promise<void> {
    await this.attempt('remove a message', () => this.rest.delete(routeOf(message)));
  }

  /** The thread's id, or null where none can be made. */
  startThread(message: string, title: string): Promise<string | null> {
    const [channel = '', id = ''] = message.split('/');
    const name = clipped(printable(title.replace(/\s+/g, ' ')).trim(), THREAD_NAME) || 'Mulligan';
    return this.attempt('start a thread', async () => {
      await this.rest.post(Routes.threads(channel, id), { body: { name } }).catch((error: unknown) => {
        if (!hasCode(error, RESTJSONErrorCodes.ThreadAlreadyCreatedForMessage)) throw error;
      });
      // A thread has the id of the message that it starts from.
      return id;
    });
  }

  /** Edits the deferred answer to a command, or the message that holds a pressed button. */
  async editOriginal(webhook: Webhook, content: Rendered): Promise<string> {
    const route = Routes.webhookMessage(webhook.application_id, webhook.token);
    return messageName((await this.call('patch', route, { ...content, auth: false })) as APIMessage);
  }

  async removeOriginal({ application_id, token }: Webhook): Promise<void> {
    const route = Routes.webhookMessage(application_id, token);
    await this.attempt('remove a message', () => this.rest.delete(route, { auth: false }));
  }

  async followUpPrivately({ application_id, token }: Webhook, { body, files }: Rendered): Promise<string> {
    const request = { body: { ...body, flags: body.flags | MessageFlags.Ephemeral }, files, auth: false };
    return messageName((await this.call('post', Routes.webhook(application_id, token), request)) as APIMessage);
  }

  /** Rejects with the bare cause, so that whoever logs it cannot log a token. */
  private call(method: 'post' | 'patch', route: RouteLike, request: Parameters<REST['post']>[1]): Promise<unknown> {
    return this.rest[method](route, request).catch((error: unknown) => {
      throw new (isFinal(error) ? Undeliverable : Error)(`Discord did not take the message: ${causeOf(error)}`);
    });
  }
}

/** An interaction's credentials, which let us answer it for 15 minutes. */
export interface Webhook {
  application_id: string;
  token: string;
}
