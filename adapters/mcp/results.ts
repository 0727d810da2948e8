import type { CallToolResult } from '@modelcontextprotocol/server';
import type { Reply } from '../../src/bot/messages.js';
import { type Block, text } from '../../src/reply/blocks.js';
import { printableJson } from '../../src/text/printable.js';
import { replyObject } from '../terminal/reply-forms.js';

function howToAnswer({ kind, plan, choices }: Reply): Block[] {
  if (kind === 'plan' && plan) return [text(`Nothing has changed yet. To go ahead, call approve with plan ${plan.id}`)];
  if (kind !== 'question') return [];
  const orChoose = choices.length > 0 ? "call choose with a choice's id, or " : '';
  return [text(`To answer, ${orChoose}call the tool again with arguments that say.`)];
}

export function toolResult(reply: Reply): CallToolResult {
  const structuredContent = replyObject(reply, howToAnswer(reply));
  return {
    // For a client that shows its model only the text.
    content: [{ type: 'text', text: printableJson(structuredContent) }],
    structuredContent,
    isError: reply.kind === 'error' || reply.kind === 'refusal',
  };
}
