import type { Reply } from '../../src/bot/messages.js';
import { renderBlocks, wrapProse } from '../../src/bot/plain-text.js';
import { type Block, text } from '../../src/reply/blocks.js';
import { printableJson } from '../../src/text/printable.js';
import type { Problem } from '../../src/text/problem.js';
import { maskSecrets } from '../../src/text/secrets.js';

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

function choiceBlocks({ kind, choices }: Reply, width: number): Block[] {
  if (choices.length === 0) return [];
  const lines = choices.flatMap(({ label }, index) => wrapProse(label, width - 2, `${index + 1}. `));
  const title = kind === 'plan' ? 'Or instead' : 'Next, you could';
  return [{ type: 'code', title: kind === 'question' ? undefined : title, lines }];
}

export function printBlocks(blocks: (width: number) => Block[], stream: NodeJS.WriteStream = process.stdout): void {
  const width = Math.min(stream.columns || 80, WIDEST);
  stream.write(`${renderBlocks(blocks(width), { width, colour: wantsColour(stream) })}\n`);
}

/** `footer` says how to answer the reply. */
export function printReply(reply: Reply, { json = false, footer = [] }: { json?: boolean; footer?: Block[] }): void {
  const blocks = (width: number): Block[] => [...reply.blocks, ...choiceBlocks(reply, width), ...footer];
  if (json) {
    const { kind, intent, plan } = reply;
    const choices = reply.choices.map(({ label, request }) => ({ label, request }));
    process.stdout.write(`${printableJson({ kind, intent, text: renderBlocks(blocks(80)), plan, choices })}\n`);
  } else printBlocks(blocks);
}

/** For what goes wrong before there is a conversation. */
export function printFailure(failure: unknown, json: boolean): void {
  const reply = failureReply(failure);
  if (json) printReply(reply, { json });
  else printBlocks(() => reply.blocks, process.stderr);
}
