import type { Reply } from '../../src/bot/messages.js';
import { renderBlocks } from '../../src/bot/plain-text.js';
import { type Block, text } from '../../src/reply/blocks.js';
import { printableJson } from '../../src/text/printable.js';
import type { Problem } from '../../src/text/problem.js';
import { maskSecrets } from '../../src/text/secrets.js';
import { replyObject, wholeReply } from './reply-forms.js';

export const EXIT_STATUS = {
  plan: 0,
  done: 0,
  answer: 0,
  refusal: 1,
  error: 1,
  usage: 2,
  question: 3,
  interrupted: 130,
};

const WIDEST = 100;
let readerLeft = false;

/** A reader that goes away is no fault, and must not end the process in the middle of an apply. */
export function tolerateClosedPipes(): void {
  process.stderr.on('error', () => {});
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (!readerLeft && error.code !== 'EPIPE') {
      process.stderr.write(`I could not write the reply: ${error.message}\n`);
      process.once('exit', () => {
        process.exitCode = EXIT_STATUS.error;
      });
    }
    readerLeft = true;
  });
}

export const outputClosed = (): boolean => readerLeft;

export function wantsColour(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? !['0', 'false'].includes(FORCE_COLOR) : Boolean(stream.isTTY) && TERM !== 'dumb';
}

/** Told by its shape, as a command that is not in the bundle has its own copy of the class. */
const isProblem = (failure: unknown): failure is Problem =>
  failure instanceof Error && 'reason' in failure && 'nextStep' in failure;

export function failureReply(failure: unknown): Reply {
  const cause = failure instanceof Error ? failure.message : String(failure);
  const words = isProblem(failure)
    ? `${failure.reason}\n${failure.nextStep}`
    : `Something unexpected stopped me: ${cause}\nCheck the repository with git status, then ask again.`;
  return { kind: 'error', intent: 'unsupported', blocks: [text(maskSecrets(words))], choices: [] };
}

export function printBlocks(blocks: (width: number) => Block[], stream: NodeJS.WriteStream = process.stdout): void {
  const width = Math.min(stream.columns || 80, WIDEST);
  stream.write(`${renderBlocks(blocks(width), { width, colour: wantsColour(stream) })}\n`);
}

/** `footer` says how to answer the reply. */
export function printReply(reply: Reply, { json = false, footer = [] }: { json?: boolean; footer?: Block[] }): void {
  if (json) process.stdout.write(`${printableJson(replyObject(reply, footer))}\n`);
  else printBlocks((width) => wholeReply(reply, footer, width));
}

/** For what goes wrong before there is a conversation. */
export function printFailure(failure: unknown, json: boolean): void {
  const reply = failureReply(failure);
  if (json) printReply(reply, { json });
  else printBlocks(() => reply.blocks, process.stderr);
}
