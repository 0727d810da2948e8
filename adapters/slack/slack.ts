import type { RequestListener } from 'node:http';
import { App, webApi } from '@slack/bolt';
import type { Connection, Log, Receive } from '../../src/team/chat.js';
import { ChatCalls } from './chat-calls.js';
import { clientOptions, loggerFor, type SlackAccess } from './client.js';
import { Files } from './files.js';
import { checkWayIn, identify, scopesProblem } from './identity.js';
import { listen } from './incoming.js';
import { SocketTransport } from './socket-transport.js';
import { SlackSurface } from './surface.js';
import { httpTransport, type Transport } from './transport.js';

export interface SlackOptions extends SlackAccess {
  receive: Receive;
  log: Log;
}

export interface SlackConnection extends Connection {
  /** Without an app token: the handler for `/slack/events`, for the caller's server. */
  requestListener?: RequestListener;
}

/** Connects in Socket Mode where there is an app token, and else takes signed HTTP requests. */
export async function startSlack({ receive, log, ...access }: SlackOptions): Promise<SlackConnection> {
  const { botToken, appToken, signingSecret = '' } = access;
  const logger = loggerFor(access, log);
  const { botId, botUserId, name, missingScopes } = await identify(access, logger);
  await checkWayIn(access, logger);
  if (missingScopes.length > 0) logger.warn(scopesProblem(missingScopes));

  const transport: Transport = appToken
    ? new SocketTransport({ ...access, appToken }, logger)
    : httpTransport(signingSecret, logger);
  const app = new App({
    receiver: transport.receiver,
    authorize: async () => ({ botToken, botId, botUserId }),
    clientOptions: clientOptions(access, logger),
    convoStore: false,
    logger,
  });
  app.error(async (error) => logger.error('An event was not handled:', error));

  const client = (retries?: number): webApi.WebClient =>
    new webApi.WebClient(botToken, { ...clientOptions(access, logger, retries), rejectRateLimitedCalls: true });
  const chat = new ChatCalls(client().chat);
  // Uploads get only one retry, because a reply can be sent without its picture.
  const files = new Files(client(1), logger);
  const clients = { chat, files, logger, botName: name };
  listen(app, botUserId, (event, origin) => receive(event, new SlackSurface(clients, origin)));

  await transport.start();
  return {
    requestListener: transport.requestListener,
    announce: (channel, card) => new SlackSurface(clients, { channel }).post(card),
    resume(thread) {
      const [channel = '', threadTs] = thread.split(':');
      return new SlackSurface(clients, { channel, threadTs });
    },
    isConnected: () => transport.isConnected(),
    stopListening: () => transport.stop(),
    close: () => transport.stop(),
  };
}

/** Says who the bot is, or throws a `Problem` that says what to fix. */
export async function checkSlack(access: SlackAccess): Promise<string> {
  const logger = loggerFor(access);
  const { name, workspace, missingScopes } = await identify(access, logger);
  await checkWayIn(access, logger);
  if (missingScopes.length > 0) throw scopesProblem(missingScopes);
  return `@${name} in ${workspace}, ${access.appToken ? 'in Socket Mode' : 'over signed HTTP'}`;
}
