// The container's health check: `node health-check.js [CONFIG]`. It finds the server's address just as `serve` does.
import { once } from 'node:events';
import { get, type IncomingMessage } from 'node:http';
import { DEFAULT_CONFIG_FILE } from '../../src/config/config-file.js';
import { loadEnvironment } from '../../src/config/environment.js';
import { readSettings } from '../../src/config/settings.js';
import { causeOf } from '../../src/text/problem.js';

const LOOPBACK: Record<string, string> = { '0.0.0.0': '127.0.0.1', '::': '::1' };

try {
  const { host, port } = readSettings(loadEnvironment(process.argv[2] ?? DEFAULT_CONFIG_FILE));
  // Not fetch, which refuses some ports, such as 6000.
  const request = get({ host: LOOPBACK[host] ?? host, port, path: '/healthz', agent: false });
  const [response] = (await once(request, 'response')) as [IncomingMessage];
  response.pipe(process.stdout);
  process.exitCode = response.statusCode === 200 ? 0 : 1;
} catch (error) {
  process.stderr.write(`${causeOf(error)}\n`);
  process.exitCode = 1;
}
