import type { Input } from '../../src/bot/messages.js';
import type { Options } from '../terminal/options.js';
import { EXIT_STATUS } from '../terminal/output.js';
import { Session } from '../terminal/session.js';

/** Handles one request, and on a terminal sees its plan or question through. Returns the exit status. */
export function runOneShot(options: Options, input: Input): Promise<number> {
  return Session.run(options, async (session) => {
    let reply = await session.ask(input);
    if (session.waiting && process.stdin.isTTY && process.stdout.isTTY && !options.json) {
      const { Dialogue } = await import('../repl/dialogue.js');
      const dialogue = new Dialogue(session);
      await dialogue.show(reply);
      reply = (await dialogue.converse(() => session.waiting !== undefined)) ?? reply;
    } else session.show(reply, 'command');
    return EXIT_STATUS[session.interrupted && reply.kind !== 'done' ? 'interrupted' : reply.kind];
  });
}
