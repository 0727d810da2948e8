import type { IncomingMessage } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { type Body, brokenLimits } from './limits.js';

export const TOKEN = 'loopback.bot.token';
export const BOT = { id: '900', username: 'Mulligan', discriminator: '0', bot: true };
export const GUILD = '50';
const EPHEMERAL = 64;

export interface Call {
  method: string;
  path: string;
  body: Body & { type?: number; data?: Body; name?: string };
  files: Map<string, Buffer>;
  isAuthorised: boolean;
}

export interface Answer {
  status: number;
  body?: object;
  headers?: Record<string, string>;
}

export interface Message extends Body {
  id: string;
  channel_id: string;
  files: Map<string, Buffer>;
  /** Set on a message that only this person sees. */
  onlyFor?: string;
}

interface Interaction {
  user: string;
  channel: string;
  original?: string;
  isAcknowledged?: boolean;
}

export const refusal = (status: number, code: number, message: string): Answer => ({ status, body: { code, message } });
const ok = (body?: object): Answer => ({ status: body ? 200 : 204, body });

export async function readCall(request: IncomingMessage): Promise<Call> {
  const bytes = await buffer(request);
  const type = request.headers['content-type'] ?? '';
  const files = new Map<string, Buffer>();
  let json = bytes.toString() || '{}';
  if (type.startsWith('multipart/'))
    for (const [, part] of await new Response(bytes, { headers: { 'content-type': type } }).formData()) {
      if (typeof part === 'string') json = part;
      else files.set(part.name, Buffer.from(await part.arrayBuffer()));
    }
  const path = decodeURIComponent(request.url ?? '').replace(/^\/api\/v10|\?.*/g, '');
  const isAuthorised = request.headers.authorization === `Bot ${TOKEN}`;
  return { method: request.method ?? '', path, body: JSON.parse(json), files, isAuthorised };
}

/** Discord's REST API, as far as the bot uses it. */
export class FakeRest {
  readonly channels = new Map<string, { id: string; type: number; parent_id?: string; name?: string }>([
    ['100', { id: '100', type: 0 }],
    ['200', { id: '200', type: 0 }],
  ]);
  readonly messages = new Map<string, Message>();
  readonly interactions = new Map<string, Interaction>();
  readonly commands: Call['body'][] = [];
  /** Broken limits, and messages that could have pinged. */
  readonly violations: string[] = [];
  readonly application = { id: '901', interactions_endpoint_url: null as string | null };
  gatewayUrl = '';
  private lastId = 1000;

  newId() {
    return String(++this.lastId);
  }

  answer(call: Call): Answer {
    const [, kind, id = '', token = '', last = ''] = call.path.split('/');
    if (kind === 'interactions') return this.acknowledge(token, call);
    if (kind === 'webhooks') return this.webhook(token, call);
    if (!call.isAuthorised) return refusal(401, 0, '401: Unauthorized');
    const limit = { total: 1000, remaining: 1000, reset_after: 0, max_concurrency: 1 };
    switch (`${call.method} ${call.path.replace(/\d+/g, 'ID')}`) {
      case 'GET /users/@me':
        return ok(BOT);
      case 'GET /applications/@me':
        return ok(this.application);
      case 'GET /gateway/bot':
        return ok({ url: this.gatewayUrl, shards: 1, session_start_limit: limit });
      case 'POST /applications/ID/commands':
        this.commands.push(call.body);
        return ok(call.body);
      case 'GET /channels/ID':
        return this.channels.has(id) ? ok(this.channels.get(id)) : refusal(404, 10003, 'Unknown Channel');
      case 'POST /channels/ID/messages':
        return this.create(id, call);
      case 'PATCH /channels/ID/messages/ID':
        return this.edit(this.messages.get(last)?.onlyFor ? '' : last, call);
      case 'DELETE /channels/ID/messages/ID':
        return this.remove(last);
      case 'POST /channels/ID/messages/ID/threads':
        return this.startThread(id, last, call.body.name ?? '');
      default:
        return refusal(404, 0, '404: Not Found');
    }
  }

  private acknowledge(token: string, { body }: Call) {
    const interaction = this.interactions.get(token);
    if (!interaction) return refusal(404, 10062, 'Unknown interaction');
    if (interaction.isAcknowledged) return refusal(400, 40060, 'Interaction has already been acknowledged.');
    interaction.isAcknowledged = true;
    if (body.type === 5) {
      const id = this.newId();
      const onlyFor = (body.data?.flags ?? 0) & EPHEMERAL ? interaction.user : undefined;
      this.messages.set(id, { id, channel_id: interaction.channel, files: new Map(), onlyFor });
      interaction.original = id;
    }
    return ok();
  }

  private webhook(token: string, call: Call) {
    const interaction = this.interactions.get(token);
    if (!interaction?.isAcknowledged) return refusal(401, 50027, 'Invalid Webhook Token');
    const { channel, user, original = '' } = interaction;
    if (call.method === 'POST')
      return this.create(channel, call, (call.body.flags ?? 0) & EPHEMERAL ? user : undefined);
    return call.method === 'PATCH' ? this.edit(original, call) : this.remove(original);
  }

  private create(channel_id: string, call: Call, onlyFor?: string) {
    if (!this.channels.has(channel_id)) return refusal(404, 10003, 'Unknown Channel');
    const { nonce, enforce_nonce } = call.body;
    const earlier = enforce_nonce && [...this.messages.values()].find((message) => message.nonce === nonce);
    if (earlier) return ok({ id: earlier.id, channel_id });
    return this.store({ ...call.body, id: this.newId(), channel_id, files: call.files, onlyFor }, call);
  }

  private edit(id: string, call: Call) {
    const old = this.messages.get(id);
    if (!old) return refusal(404, 10008, 'Unknown Message');
    const files = new Map([...(call.body.attachments ? [] : old.files), ...call.files]);
    return this.store({ ...old, ...call.body, files }, call);
  }

  private store(message: Message, { body }: Call) {
    const broken = brokenLimits(message, [...message.files.keys()]);
    this.violations.push(...broken, ...(body.allowed_mentions?.parse?.length === 0 ? [] : ['mentions are allowed']));
    if (broken.length > 0) return refusal(400, 50035, 'Invalid Form Body');
    this.messages.set(message.id, message);
    return ok({ id: message.id, channel_id: message.channel_id });
  }

  private remove(id: string) {
    return this.messages.delete(id) ? ok() : refusal(404, 10008, 'Unknown Message');
  }

  private startThread(parent_id: string, id: string, name: string) {
    if (name.length < 1 || name.length > 100) return refusal(400, 50035, 'Invalid Form Body');
    if (this.channels.get(parent_id)?.type !== 0)
      return refusal(400, 50024, 'Cannot execute action on this channel type');
    if (this.channels.has(id)) return refusal(400, 160004, 'A thread has already been created for this message');
    this.channels.set(id, { id, type: 11, parent_id, name });
    return ok(this.channels.get(id));
  }
}
