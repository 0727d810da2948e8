import { once } from 'node:events';
import { createServer, type RequestListener, type Server, type ServerResponse } from 'node:http';
import type { Settings } from '../../src/config/settings.js';
import type { Connection, PlatformName } from '../../src/team/chat.js';
import { Problem } from '../../src/text/problem.js';

/** What the routes report on. It changes as the server starts and stops. */
export interface Service {
  phase: 'starting' | 'running' | 'stopping';
  connections: Map<PlatformName, Connection>;
  slackEvents?: RequestListener;
}

function send(response: ServerResponse, status: number, body: object): void {
  response.writeHead(status, { 'content-type': 'application/json', 'cache-control': 'no-store' });
  response.end(`${JSON.stringify(body)}\n`);
}

function sendHealth({ phase, connections }: Service, response: ServerResponse): void {
  const connected = Object.fromEntries([...connections].map(([name, connection]) => [name, connection.isConnected()]));
  const whenRunning = Object.values(connected).every(Boolean) ? 'ok' : 'disconnected';
  const status = phase === 'running' ? whenRunning : phase;
  send(response, status === 'ok' ? 200 : 503, { status, connected });
}

function routes(service: Service): RequestListener {
  return (request, response) => {
    const [route] = (request.url ?? '').split('?');
    if (route === '/healthz') sendHealth(service, response);
    // Slack sends the event again after a 503, by when the next process may be up.
    else if (route === '/slack/events' && service.phase !== 'running') send(response, 503, { status: service.phase });
    else if (route === '/slack/events' && service.slackEvents) service.slackEvents(request, response);
    else if (route === '/slack/events' && service.connections.get('slack')?.isConnected() === false)
      send(response, 503, { status: 'disconnected' });
    else send(response, 404, { status: 'not found' });
  };
}

export async function listen(service: Service, { host, port }: Pick<Settings, 'host' | 'port'>): Promise<Server> {
  const server = createServer(routes(service));
  try {
    await once(server.listen(port, host), 'listening');
    return server;
  } catch (failure) {
    const { code } = failure as NodeJS.ErrnoException;
    throw new Problem(
      `I cannot listen on ${host}:${port} (${code}).`,
      code === 'EADDRINUSE'
        ? 'Stop what is using that port, or set PORT to a free one.'
        : 'Set HOST to an address of this machine, and PORT to a number above 1023.',
    );
  }
}
