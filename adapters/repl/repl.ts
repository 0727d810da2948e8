import { type Block, text } from '../../src/reply/blocks.js';
import { printable } from '../../src/text/printable.js';
import { maskSecrets } from '../../src/text/secrets.js';
import { inputFor, linesOf } from '../terminal/inputs.js';
import type { Options } from '../terminal/options.js';
import { EXIT_STATUS, outputClosed, printBlocks } from '../terminal/output.js';
import { Session } from '../terminal/session.js';
import { Dialogue, saysExit } from './dialogue.js';

const GREETING = text(
  'Say what you want in plain words. I show the result before I change anything.\nType help for ideas, or exit to leave.',
);

async function replyToPipe(session: Session): Promise<number> {
  const { json } = session.options;
  for await (const line of linesOf(process.stdin)) {
    if (saysExit(line) || outputClosed()) break;
    if (!json && line.trim() === '') continue;
    if (!json) process.stdout.write(`> ${printable(maskSecrets(line))}\n`);
    session.show(await session.ask(inputFor(line)), 'prompt');
    if (!json) process.stdout.write('\n');
    if (session.interrupted) return EXIT_STATUS.interrupted;
  }
  return 0;
}

/** Replies to each line until the input ends. Returns the exit status. */
export function runRepl(options: Options, welcome: Block[] = []): Promise<number> {
  return Session.run(options, async (session) => {
    const opening = process.stdin.isTTY ? [...welcome, GREETING] : welcome;
    if (opening.length > 0) printBlocks(() => opening, options.json ? process.stderr : process.stdout);
    if (!process.stdin.isTTY) return replyToPipe(session);
    await new Dialogue(session).converse(() => true);
    return 0;
  });
}
