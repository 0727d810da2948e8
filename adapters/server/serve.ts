import type { AddressInfo } from 'node:net';
import { setFlagsFromString } from 'node:v8';
import { stallMs } from '../../src/bot/open.js';
import { DEFAULT_CONFIG_FILE, loadConfig } from '../../src/config/config-file.js';
import { loadEnvironment, secretHider } from '../../src/config/environment.js';
import { readSettings } from '../../src/config/settings.js';
import { NEVER_PROMPT } from '../../src/git/probe.js';
import { requireGit } from '../../src/git/version.js';
import type { Log } from '../../src/team/chat.js';
import { Team } from '../../src/team/team.js';
import { EXIT_STATUS } from '../terminal/output.js';
import { listen, type Service } from './http.js';
import { createLog } from './log.js';
import { connectPlatforms } from './platforms.js';
import { usableStateFolder } from './state-folder.js';

/** Resolves at the first signal. The handlers stay installed, so that a second one cannot cut a push short. */
function stopSignal(log: Log): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT']) {
      process.on(signal, () => {
        log.info({ signal }, 'Stopping once the work in hand is done');
        resolve();
      });
    }
  });
}

/** Stops listening first and disconnects last, so that running requests can still post their replies. */
async function stop(service: Service, team: Team, log: Log): Promise<void> {
  service.phase = 'stopping';
  const onEach = (step: 'stopListening' | 'close'): Promise<unknown> =>
    Promise.all(
      [...service.connections].map(([platform, connection]) =>
        connection[step]().catch((err: unknown) => log.warn({ platform, step, err }, 'Could not disconnect cleanly')),
      ),
    );
  await onEach('stopListening');
  await team.close();
  await onEach('close');
}

/** Runs until it is signalled. Faults in the setup are thrown, for a person to read; later ones are logged. */
export async function runServe(configFile = DEFAULT_CONFIG_FILE): Promise<number> {
  const variables = loadEnvironment(configFile);
  const config = loadConfig(configFile);
  const settings = readSettings(variables);
  Object.assign(process.env, NEVER_PROMPT);
  // On a large machine, V8 would let the heap grow to four times what is in use before collecting.
  setFlagsFromString('--heap-growing-percent=40');
  await requireGit();
  const stateDirectory = usableStateFolder();
  // Throws on a bad MULLIGAN_STALL_SECONDS now, rather than at every request.
  stallMs();

  const log = createLog(secretHider(variables));
  process.on('unhandledRejection', (err) => log.error({ err }, 'Unexpected failure'));
  const service: Service = { phase: 'starting', connections: new Map() };
  const team = new Team({ config, stateDirectory, log });
  const server = await listen(service, settings);
  const signalled = stopSignal(log);
  const { port } = server.address() as AddressInfo;
  log.info({ host: settings.host, port, stateDirectory, repositories: [...config.repos.keys()] }, 'Listening');
  try {
    const onTried = (): void => {
      service.phase = 'running';
      void team.watch(service.connections);
      log.info({}, 'Ready');
    };
    const started = connectPlatforms(service, { settings, receive: team.receive, log, onTried });
    await Promise.race([started, signalled]);
    await signalled;
    return EXIT_STATUS.done;
  } catch (failure) {
    log.error({}, `Could not start: ${failure instanceof Error ? failure.message : failure}`);
    return EXIT_STATUS.error;
  } finally {
    await stop(service, team, log);
    server.close();
    log.info({}, 'Stopped');
  }
}
