import type { RequestListener } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { HTTPReceiver, type Logger, type Receiver, SocketModeReceiver } from '@slack/bolt';
import { Problem } from '../../src/text/problem.js';
import { clientOptions, type SlackAccess } from './client.js';

const CONNECT_MS = 30_000;
const DISCONNECT_MS = 2000;
const LONGEST_PAUSE_MS = 30_000;

/** The way that events come in. */
export interface Transport {
  receiver: Receiver;
  requestListener?: RequestListener;
  start(): Promise<void>;
  stop(): Promise<void>;
  isConnected(): boolean;
}

export function httpTransport(signingSecret: string, logger: Logger): Transport {
  const receiver = new HTTPReceiver({ signingSecret, logger });
  let isOpen = false;
  return {
    receiver,
    requestListener(request, response) {
      if (!isOpen) return void response.writeHead(503).end();
      try {
        receiver.requestListener(request, response);
      } catch {
        // Bolt throws for any other path or method.
        response.writeHead(404).end();
      }
    },
    async start() {
      isOpen = true;
    },
    async stop() {
      isOpen = false;
    },
    isConnected: () => isOpen,
  };
}

/** Reconnects by itself: when the network is down, Bolt's own attempt ends in an unhandled rejection. */
export class SocketTransport implements Transport {
  readonly receiver: SocketModeReceiver;
  private readonly stopping = new AbortController();
  private isOpen = false;

  constructor(
    access: SlackAccess & { appToken: string },
    private readonly logger: Logger,
  ) {
    this.receiver = new SocketModeReceiver({
      appToken: access.appToken,
      logger,
      autoReconnectEnabled: false,
      installerOptions: { clientOptions: clientOptions(access, logger, 0) },
    });
    this.receiver.client.on('disconnected', () => {
      if (!this.isOpen) return;
      this.isOpen = false;
      void this.reconnect();
    });
  }

  async start(): Promise<void> {
    if (await this.connect()) return;
    throw new Problem(
      'Slack accepted the tokens, but I could not open its WebSocket.',
      'Check that Socket Mode is on in the app, and that the network allows outgoing WebSockets.',
    );
  }

  async stop(): Promise<void> {
    if (this.stopping.signal.aborted) return;
    this.stopping.abort();
    this.isOpen = false;
    await this.disconnect();
  }

  isConnected(): boolean {
    return this.isOpen;
  }

  private async connect(): Promise<boolean> {
    const opened = this.receiver.client.start().then(
      () => true,
      () => false,
    );
    this.isOpen = await Promise.race([opened, sleep(CONNECT_MS, false, { ref: false })]);
    if (!this.isOpen) await this.disconnect();
    return this.isOpen;
  }

  private async disconnect(): Promise<void> {
    await Promise.race([this.receiver.client.disconnect(), sleep(DISCONNECT_MS)]);
  }

  private async reconnect(): Promise<void> {
    const { signal } = this.stopping;
    for (let pause = 500; !signal.aborted && !(await this.connect()); pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
      if (signal.aborted) return;
      this.logger.warn(`Not connected to Slack; trying again in ${pause} ms`);
      await sleep(pause, undefined, { signal }).catch(() => {});
    }
  }
}
