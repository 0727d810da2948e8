import assert from 'node:assert';
import { createHmac, randomUUID } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { type WebSocket, WebSocketServer } from 'ws';
import { faultsIn, type Json, nodesIn, wordsIn } from './limits.js';

export const BOT_TOKEN = 'xoxb-loopback-bot';
export const APP_TOKEN = 'xapp-loopback-app';
export const SIGNING_SECRET = 'loopback-signing-secret';

export interface Posted {
  channel: string;
  ts: string;
  thread_ts?: string;
  text: string;
  blocks: Json[];
  /** The one person who sees an ephemeral message. */
  onlyFor?: string;
}

interface Upload {
  id: string;
  name: string;
  bytes?: Buffer;
  channel?: string;
  thread_ts?: string;
  looksLeft: number;
}

/** A failure to give in place of a method's answer: an HTTP status, or one of Slack's error names. */
type Failure = number | string;
type Interference = Failure | { retryAfter: number } | undefined;

/** Slack's Web API, Socket Mode and signed requests. It needs no test runner, so the benchmark uses it too. */
export class LoopbackSlack extends EventEmitter<{ posted: [Posted] }> {
  readonly messages: Posted[] = [];
  readonly uploads: Upload[] = [];
  readonly calls: { method: string; args: Json; at: number }[] = [];
  scopes = ['app_mentions:read', 'chat:write', 'commands', 'files:read', 'files:write', 'im:history'];
  channels = ['C1', 'C2', 'D1', 'D9'];
  /** How many times `files.info` finds a new file still being processed. */
  processingLooks = 0;
  /** Where to send signed requests. Without it, events go down the socket. */
  eventsUrl?: string;
  /** Oldest first, closed ones too. */
  readonly sockets: WebSocket[] = [];
  /** What a new socket is met with. */
  greet = (socket: WebSocket) => socket.send(JSON.stringify({ type: 'hello' }));
  /** Sees each call first. It may take its time, and gives a failure, a rate limit, or nothing. */
  interfere: (method: string, args: Json) => Interference | Promise<Interference> = () => undefined;
  private url = '';
  private clock = 0;
  /** How messages went past Slack's limits. */
  readonly faults: string[] = [];
  private readonly acknowledgements = new EventEmitter().setMaxListeners(0);
  private readonly failures = new Map<string, Failure[]>();
  private readonly server = http.createServer((request, response) => {
    // A client that is killed leaves its request unfinished.
    this.serve(request, response).catch((error) => {
      if (request.complete) throw error;
    });
  });

  async open() {
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    this.url = `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
    new WebSocketServer({ server: this.server }).on('connection', (socket) => {
      this.sockets.push(socket);
      socket.on('message', (data) => this.acknowledgements.emit(JSON.parse(String(data)).envelope_id));
      this.greet(socket);
    });
    return this;
  }

  close() {
    this.server.close().closeAllConnections();
  }

  /** The newest. */
  get socket() {
    return this.sockets.at(-1);
  }

  /** Refuses connections, as in an outage, until the function that it gives is called. */
  goDown() {
    this.close();
    for (const socket of this.sockets) socket.terminate();
    return () => once(this.server.listen(Number(new URL(this.url).port), '127.0.0.1'), 'listening');
  }

  get apiUrl() {
    return `${this.url}/api/`;
  }

  /** The next calls of a method fail, one for each failure. The upload of bytes is the method `upload`. */
  fail(method: string, ...failures: Failure[]) {
    this.failures.set(method, failures);
  }

  callsOf(method: string) {
    return this.calls.filter((call) => call.method === method).map(({ args }) => args);
  }

  /** Mentions the bot. What it gives can be delivered again. */
  mention(user: string, text: string, more: Json = {}) {
    return this.event({ type: 'app_mention', user, text: `<@UBOT> ${text}`, channel: 'C1', ...more });
  }

  directMessage(user: string, text: string, more: Json = {}) {
    return this.event({ type: 'message', channel_type: 'im', user, text, channel: 'D1', ...more });
  }

  async event(event: Json) {
    const stamped = { ts: this.nextTs(), ...event };
    const payload = { type: 'event_callback', team_id: 'T1', event_id: randomUUID(), event: stamped };
    await this.deliver('events_api', payload);
    return { ts: stamped.ts as string, again: () => this.deliver('events_api', payload) };
  }

  command(user: string, text: string, channel = 'C1') {
    return this.deliver('slash_commands', {
      command: '/mulligan',
      text,
      team_id: 'T1',
      user_id: user,
      channel_id: channel,
      trigger_id: randomUUID(),
      response_url: `${this.url}/respond?channel=${channel}&user=${user}`,
    });
  }

  /** Presses the button, or picks the option, whose label holds these words. */
  press(user: string, message: Posted, label: string, trigger_id: string = randomUUID()) {
    const control = nodesIn(message.blocks).find(({ value, text }) => value && text.text.includes(label));
    if (!control) throw new Error(`No "${label}" to press in:\n${wordsIn(message.blocks)}`);
    const picked = { type: 'static_select', action_id: 'pick', selected_option: control };
    return this.deliver('interactive', {
      type: 'block_actions',
      team: { id: 'T1' },
      user: { id: user },
      channel: { id: message.channel },
      container: { type: 'message', message_ts: message.ts, is_ephemeral: Boolean(message.onlyFor) },
      message: message.onlyFor ? undefined : message,
      trigger_id,
      actions: [control.type === 'button' ? control : picked],
    });
  }

  /** Sends a request as Slack would sign it. */
  signed(body: string, { secret = SIGNING_SECRET, age = 0 } = {}) {
    if (!this.eventsUrl) throw new Error('eventsUrl is not set');
    const time = String(Math.floor(Date.now() / 1000) - age);
    const headers = {
      'content-type': body.startsWith('{') ? 'application/json' : 'application/x-www-form-urlencoded',
      'x-slack-request-timestamp': time,
      'x-slack-signature': `v0=${createHmac('sha256', secret).update(`v0:${time}:${body}`).digest('hex')}`,
    };
    return fetch(this.eventsUrl, { method: 'POST', headers, body });
  }

  /** Resolves when the app has acknowledged. */
  private async deliver(type: 'events_api' | 'slash_commands' | 'interactive', payload: Json) {
    if (this.eventsUrl) {
      const form = new URLSearchParams(type === 'slash_commands' ? payload : { payload: JSON.stringify(payload) });
      const response = await this.signed(type === 'events_api' ? JSON.stringify(payload) : String(form));
      return assert.equal(response.status, 200);
    }
    const envelope_id = randomUUID();
    const oldest = this.sockets.find(({ readyState, OPEN, isPaused }) => readyState === OPEN && !isPaused);
    assert(oldest, 'No socket is open, so Slack has nowhere to send this');
    oldest.send(JSON.stringify({ envelope_id, type, payload }));
    await once(this.acknowledgements, envelope_id, { signal: AbortSignal.timeout(60_000) });
  }

  private nextTs() {
    return `1700000000.${String(++this.clock).padStart(6, '0')}`;
  }

  private async serve(request: http.IncomingMessage, response: http.ServerResponse) {
    const { pathname, searchParams } = new URL(request.url ?? '', this.url);
    const method = pathname.split('/').at(-1) ?? '';
    const args: Json = { ...Object.fromEntries(searchParams), ...(await argumentsOf(request)) };
    this.calls.push({ method, args, at: performance.now() });
    const failure = this.failures.get(method)?.shift() ?? (await this.interfere(method, args));
    if (typeof failure === 'object') return response.writeHead(429, { 'retry-after': failure.retryAfter }).end();
    if (typeof failure === 'number') return response.writeHead(failure, { 'retry-after': '1' }).end();
    const answer = failure ?? tokenFault(method, request.headers.authorization) ?? this.answer(method, args);
    response.writeHead(200, { 'content-type': 'application/json', 'x-oauth-scopes': this.scopes.join(',') });
    response.end(JSON.stringify(typeof answer === 'string' ? { ok: false, error: answer } : { ok: true, ...answer }));
  }

  /** A string is an error's name. */
  private answer(method: string, args: Json): object | string {
    if (method.startsWith('files.') || method === 'upload') return this.answerForFile(method, args);
    if (method === 'auth.test') return { user: 'mulligan', user_id: 'UBOT', bot_id: 'B1', team: 'Loopback' };
    if (method === 'apps.connections.open') return { url: this.url.replace('http', 'ws') };
    if (method !== 'respond' && !this.channels.includes(args.channel)) return 'not_in_channel';
    const { channel, thread_ts, text, blocks, user } = args;
    const old = this.messages.find(({ ts, onlyFor }) => ts === args.ts && !onlyFor);
    if (method === 'chat.delete')
      return old ? this.messages.splice(this.messages.indexOf(old), 1) : 'message_not_found';

    const faults = faultsIn(args);
    this.faults.push(...faults);
    const isReady = (id: string) => this.uploads.some((file) => file.id === id && file.bytes && file.looksLeft <= 0);
    if (faults.length > 0 || nodesIn(blocks).some(({ slack_file }) => slack_file && !isReady(slack_file.id)))
      return 'invalid_blocks';
    if (method === 'chat.update') return old ? Object.assign(old, { text, blocks }) : 'message_not_found';
    if (!['chat.postMessage', 'chat.postEphemeral', 'respond'].includes(method)) return 'unknown_method';
    const ts = this.nextTs();
    const posted = { channel, ts, thread_ts, text, blocks, onlyFor: user };
    this.messages.push(posted);
    this.emit('posted', posted);
    return { channel, ts };
  }

  private answerForFile(method: string, args: Json): object | string {
    if (method === 'files.getUploadURLExternal') {
      const id = `F${this.uploads.length + 1}`;
      this.uploads.push({ id, name: args.filename, looksLeft: this.processingLooks });
      return { file_id: id, upload_url: `${this.url}/upload?file=${id}` };
    }
    const file = this.uploads.find(({ id }) => id === (args.file ?? JSON.parse(args.files)[0].id));
    if (!file) return 'file_not_found';
    if (method === 'files.info') return { file: { id: file.id, mimetype: file.looksLeft-- > 0 ? '' : 'image/png' } };
    if (method === 'upload') file.bytes = args.bytes;
    else Object.assign(file, { channel: args.channel_id, thread_ts: args.thread_ts });
    return { files: [{ id: file.id }] };
  }
}

function tokenFault(method: string, authorization = '') {
  const token = authorization.replace('Bearer ', '');
  if (method === 'respond' || token === (method === 'apps.connections.open' ? APP_TOKEN : BOT_TOKEN)) return undefined;
  return [APP_TOKEN, BOT_TOKEN].includes(token) ? 'not_allowed_token_type' : 'invalid_auth';
}

async function argumentsOf(request: http.IncomingMessage): Promise<Json> {
  const type = request.headers['content-type'] ?? '';
  const body = new Response(await buffer(request), { headers: { 'content-type': type } });
  if (type.includes('json')) return body.json();
  const { blocks, body: file, ...rest }: Json = Object.fromEntries(await body.formData());
  return { ...rest, blocks: blocks && JSON.parse(blocks), bytes: file && Buffer.from(await file.arrayBuffer()) };
}
