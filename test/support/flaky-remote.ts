import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { gitBackend } from '../forge/git-over-http.js';
import { serveOnLoopback } from '../slack/fake-slack.js';
import type { World } from './world.js';

/** The last four meet only a push: it lands unanswered, waits for `release`, is dropped unanswered, or is sent twice. */
export type Fault =
  'fail' | 'stall' | 'trickle' | 'lose the answer' | 'hold the push' | 'drop the push' | 'repeat the push';

/** The world's origin over HTTP on loopback, with whatever `fault` says going wrong. */
export async function flakyRemote(world: World) {
  const held: (() => Promise<unknown>)[] = [];
  const remote = {
    url: '',
    fault: undefined as Fault | undefined,
    /** Requests that are being left unanswered, and whose client is still there. */
    stalled: 0,
    /** Lets the pushes that were held land, whether or not anybody still waits for them. */
    async release() {
      for (const land of held.splice(0)) await land();
    },
    get held() {
      return held.length;
    },
  };
  const { url } = await serveOnLoopback(async (request, response) => {
    const body = await buffer(request).catch(() => undefined);
    if (!body) return;
    const path = (request.url ?? '').replace(/^\/shop\.git|\?.*/g, '');
    const isPush = path === '/git-receive-pack';
    const { fault } = remote;
    const serve = async () => {
      if (fault === 'repeat the push' && isPush) await gitBackend(world.origin, path, request, body);
      const answer = await gitBackend(world.origin, path, request, body);
      if (fault === 'lose the answer' && isPush) return response.destroy();
      response.writeHead(answer.status, answer.headers);
      const bytes = answer.body as Buffer;
      const step = fault === 'trickle' ? 70_000 : bytes.length;
      for (let at = 0; at < bytes.length; at += step) {
        if (at > 0) await sleep(200);
        response.write(bytes.subarray(at, at + step));
      }
      response.end();
    };
    if (fault === 'fail') return response.writeHead(503).end();
    if (fault === 'hold the push' && isPush) return held.push(serve);
    if (fault !== 'stall' && !(fault === 'drop the push' && isPush)) return serve();
    remote.stalled += 1;
    response.on('close', () => remote.stalled--);
  });
  remote.url = `${url}/shop.git`;
  return remote;
}
