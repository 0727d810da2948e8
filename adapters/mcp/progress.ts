import type { ServerContext } from '@modelcontextprotocol/server';
import type { Progress } from '../../src/bot/messages.js';

/** A hook or a signer reports nothing, and a client may take silence for a hang. */
const HEARTBEAT_MS = 10_000;

/** Runs `work`, and tells a client that asked for it how that is going. */
export async function withProgress<T>(
  { _meta, notify }: ServerContext['mcpReq'],
  work: (onProgress: (progress: Progress) => void) => Promise<T>,
): Promise<T> {
  const progressToken = _meta?.progressToken;
  if (progressToken === undefined) return work(() => {});
  let count = 0;
  let latest = '';
  // The number must only rise, and git's percentage starts again at each stage.
  const send = (message: string): void =>
    void notify({ method: 'notifications/progress', params: { progressToken, progress: ++count, message } }).catch(
      () => {},
    );
  const heartbeat = setInterval(() => send('Still working'), HEARTBEAT_MS);
  try {
    return await work(({ task, stage, percent }) => {
      const message = [task, stage, percent !== undefined && `${percent - (percent % 10)}%`]
        .filter(Boolean)
        .join(' · ');
      if (message !== latest) send(message);
      latest = message;
    });
  } finally {
    clearInterval(heartbeat);
  }
}
