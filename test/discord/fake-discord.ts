import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect, onTestFinished } from 'vitest';
import { WebSocketServer } from 'ws';
import { type Answer, BOT, type Call, FakeRest, GUILD, type Message, readCall } from './fake-rest.js';
import { controlsIn } from './limits.js';

export const BOT_ROLE = '902';
const PRIVILEGED_INTENTS = (1 << 1) | (1 << 8) | (1 << 15);
const INTENT_FOR = { guildMessages: 1 << 9, directMessages: 1 << 12 };

export interface Dispatch {
  t: string;
  d: { id: string; token?: string };
}

const person = (id: string) => ({ id, username: `person${id}`, discriminator: '0' });

/** Discord on loopback: REST and gateway. The test fails if the bot breaks a documented limit or allows a ping. */
export class FakeDiscord extends FakeRest {
  readonly calls: Call[] = [];
  apiUrl = '';
  logins = 0;
  /** Answers a call in Discord's place, or leaves it to Discord by giving undefined. */
  intercept: (call: Call) => Answer | undefined | Promise<Answer | undefined> = () => undefined;
  private intents = 0;
  private sequence = 0;
  private readonly server = http.createServer(async (request, response) => {
    // A client that is killed leaves its request unfinished.
    const call = await readCall(request).catch((error) => (request.complete ? Promise.reject(error) : undefined));
    if (!call) return;
    this.calls.push(call);
    const { status, body, headers } = (await this.intercept(call)) ?? this.answer(call);
    response.writeHead(status, { ...(body && { 'content-type': 'application/json' }), ...headers });
    response.end(body && JSON.stringify(body));
  });
  private readonly gateway = new WebSocketServer({ server: this.server });

  static async start() {
    const discord = new FakeDiscord();
    await discord.listen();
    onTestFinished(() => {
      for (const socket of discord.gateway.clients) socket.terminate();
      discord.server.close().closeAllConnections();
      expect(discord.violations).toEqual([]);
    });
    return discord;
  }

  /** The bot's messages, oldest first. */
  get posted() {
    return [...this.messages.values()];
  }

  dispatch(event: Dispatch) {
    for (const socket of this.gateway.clients) socket.send(JSON.stringify({ op: 0, s: ++this.sequence, ...event }));
    return event;
  }

  closeGateway(code: number) {
    for (const socket of this.gateway.clients) socket.close(code);
  }

  /** Opens a person's direct channel with the bot. */
  directChannel(user: string) {
    const id = `70${user}`;
    this.channels.set(id, { id, type: 1 });
    return id;
  }

  /** As Discord does without the Message Content intent, it withholds words that are not for the bot. */
  say(user: string, channel: string, words: string, { replyTo = '', extra = {} } = {}) {
    const guild_id = this.guildOf(channel);
    const mentions = [...words.matchAll(/<@!?(\d+)>/g)].map(([, id = '']) => (id === BOT.id ? BOT : person(id)));
    if (replyTo) mentions.push(BOT);
    const d = {
      id: this.newId(),
      type: replyTo ? 19 : 0,
      channel_id: channel,
      guild_id,
      author: person(user),
      content: !guild_id || mentions.includes(BOT) ? words : '',
      mentions,
      mention_roles: [...words.matchAll(/<@&(\d+)>/g)].map(([, id]) => id),
      ...(replyTo && { referenced_message: { id: replyTo, channel_id: channel, author: BOT } }),
      ...extra,
    };
    if (!(this.intents & INTENT_FOR[guild_id ? 'guildMessages' : 'directMessages'])) throw new Error('intent missing');
    return this.dispatch({ t: 'MESSAGE_CREATE', d });
  }

  mention(user: string, channel: string, words: string) {
    return this.say(user, channel, `<@${BOT.id}> ${words}`);
  }

  command(user: string, channel: string, value: string) {
    const data = { id: '903', type: 1, name: 'mulligan', options: [{ type: 3, name: 'request', value }] };
    return this.interact(user, channel, { type: 2, data });
  }

  /** Presses the button, or picks the option, whose label holds these words. */
  press(user: string, message: Message, label: string) {
    const control = controlsIn(message).find((one) => one.label.includes(label));
    if (!control) throw new Error(`no "${label}" in ${JSON.stringify(message.components)}`);
    const { id, channel_id } = message;
    return this.interact(
      user,
      channel_id,
      { type: 3, data: control.data, message: { id, channel_id, author: BOT } },
      id,
    );
  }

  private interact(user: string, channel: string, details: object, original?: string) {
    const id = this.newId();
    const token = `interaction-secret-${id}`;
    const guild_id = this.guildOf(channel);
    this.interactions.set(token, { user, channel, original });
    const d = {
      id,
      token,
      application_id: this.application.id,
      guild_id,
      channel: this.channels.get(channel),
      ...(guild_id ? { member: { user: person(user), roles: [], permissions: '0' } } : { user: person(user) }),
      entitlements: [],
      authorizing_integration_owners: {},
      ...details,
    };
    return this.dispatch({ t: 'INTERACTION_CREATE', d });
  }

  private guildOf(channel: string) {
    return this.channels.get(channel)?.type === 1 ? undefined : GUILD;
  }

  private async listen() {
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    const address = `127.0.0.1:${(this.server.address() as AddressInfo).port}`;
    this.apiUrl = `http://${address}/api`;
    this.gatewayUrl = `ws://${address}`;
    this.gateway.on('connection', (socket) => {
      socket.send(JSON.stringify({ op: 10, d: { heartbeat_interval: 45_000 } }));
      socket.on('message', (bytes) => {
        const { op, d } = JSON.parse(String(bytes));
        if (op === 1) socket.send(JSON.stringify({ op: 11 }));
        if (op !== 2) return;
        if (d.intents & PRIVILEGED_INTENTS) socket.close(4014);
        else this.welcome(d.intents);
      });
    });
  }

  private welcome(intents: number) {
    this.logins++;
    this.intents = intents;
    const ready = {
      id: '',
      user: BOT,
      application: this.application,
      guilds: [{ id: GUILD, unavailable: true }],
      session_id: 'session',
      resume_gateway_url: this.gatewayUrl,
    };
    const guild = {
      id: GUILD,
      channels: [...this.channels.values()].filter(({ type }) => type === 0),
      roles: [{ id: BOT_ROLE, name: BOT.username, permissions: '0', tags: { bot_id: BOT.id } }],
    };
    this.dispatch({ t: 'READY', d: ready });
    this.dispatch({ t: 'GUILD_CREATE', d: guild });
  }
}
