import type { Tool } from '@modelcontextprotocol/server';

type Schema = Tool['inputSchema'] & { $defs?: Record<string, object> };

/** Tools cannot share definitions, and the ways to describe a commit would be a third of the list. An agent knows git's. */
const PLAIN_POINT = { type: 'string', description: 'A commit: an id, a branch, a tag or syntax such as HEAD~2' };

/** Bounds that no real argument comes near, and the long pattern that `format` already stands for. */
function isNoise(keyword: string, value: unknown): boolean {
  if (typeof value === 'object') return false;
  if (keyword === 'maximum') return value === Number.MAX_SAFE_INTEGER;
  return ['$schema', 'minLength', 'maxLength', 'minItems', 'pattern'].includes(keyword);
}

/** A model reads every tool's schema, so each byte costs. A call is still checked against the whole one. */
export function compactSchema(whole: object): Tool['inputSchema'] {
  const json = JSON.stringify(whole, (keyword, value: unknown) => (isNoise(keyword, value) ? undefined : value));
  const schema = JSON.parse(json) as Schema;
  if (schema.$defs?.point) schema.$defs.point = PLAIN_POINT;
  return schema;
}
