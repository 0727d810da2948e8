import type { Input } from '../../src/bot/messages.js';

/** "approve it" is a sentence; "approve" before any other single word names a plan. */
export function isPlanId(word: string): boolean {
  return !/^(it|this|that|them|plan|please|now)[.!]?$/i.test(word);
}

export function inputFor(line: string): Input {
  const planId = /^\s*(?:mulligan\s+)?approve\s+(\S+)\s*$/.exec(line)?.[1];
  return planId && isPlanId(planId) ? { type: 'approve', planId } : { type: 'text', text: line };
}

/** Splits at newlines only; readline also splits at a lone carriage return, which would put replies out of step. */
export async function* linesOf(stream: NodeJS.ReadableStream): AsyncGenerator<string> {
  let rest = '';
  for await (const chunk of stream.setEncoding('utf8')) {
    const lines = String(chunk).split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? '';
    for (const line of lines) yield line.replace(/\r$/, '');
  }
  if (rest) yield rest;
}
