import type { Choice, Reply } from '../../src/bot/messages.js';
import { renderBlocks, wrapProse } from '../../src/bot/plain-text.js';
import type { Block } from '../../src/reply/blocks.js';

const JSON_TEXT_WIDTH = 80;

/** What `--json` prints, and what an MCP tool returns. */
export type ReplyObject = Pick<Reply, 'kind' | 'intent' | 'plan'> & { text: string; choices: Choice[] };

function choiceBlocks({ kind, choices }: Reply, width: number): Block[] {
  if (choices.length === 0) return [];
  const lines = choices.flatMap(({ label }, index) => wrapProse(label, width - 2, `${index + 1}. `));
  const title = kind === 'plan' ? 'Or instead' : 'Next, you could';
  return [{ type: 'code', title: kind === 'question' ? undefined : title, lines }];
}

/** `footer` says how to answer the reply. */
export function wholeReply(reply: Reply, footer: readonly Block[], width: number): Block[] {
  return [...reply.blocks, ...choiceBlocks(reply, width), ...footer];
}

export function replyObject(reply: Reply, footer: readonly Block[]): ReplyObject {
  const { kind, intent, plan } = reply;
  const text = renderBlocks(wholeReply(reply, footer, JSON_TEXT_WIDTH), { width: JSON_TEXT_WIDTH });
  return { kind, intent, text, plan, choices: reply.choices.map(({ id, label, request }) => ({ id, label, request })) };
}
