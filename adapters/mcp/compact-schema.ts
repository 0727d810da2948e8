import type { Tool } from '@modelcontextprotocol/server';

/** Bounds that no real argument comes near, and the long pattern that `format` already stands for. */
function isNoise(keyword: string, value: unknown): boolean {
  if (typeof value === 'object') return false;
  if (keyword === 'maximum') return value === Number.MAX_SAFE_INTEGER;
  return ['$schema', 'minLength', 'maxLength', 'minItems', 'pattern'].includes(keyword);
}

/** A model reads every tool's schema, so each byte costs. What is left out here is still checked on a call. */
export function compactSchema(schema: object): Tool['inputSchema'] {
  const json = JSON.stringify(schema, (keyword, value: unknown) => (isNoise(keyword, value) ? undefined : value));
  return JSON.parse(json) as Tool['inputSchema'];
}
