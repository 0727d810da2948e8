import type { RequestListener } from 'node:http';
import { HTTPReceiver, type Logger, type Receiver } from '@slack/bolt';

/** How Slack's events arrive: by Socket Mode or by signed HTTP requests. */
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
