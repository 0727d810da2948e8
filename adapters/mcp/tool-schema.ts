import type { Tool } from '@modelcontextprotocol/server';
import { briefSchemaOf } from '../../src/specs/schemas.js';
import type { RequestName } from '../../src/specs/specs.js';

type Schema = Tool['inputSchema'] & { $defs?: Record<string, object> };

/** Tools cannot share definitions, and the ways to describe a commit would be a third of the list. An agent knows git's. */
const PLAIN_POINT = { type: 'string', description: 'A commit: an id, a branch, a tag or syntax such as HEAD~2' };

export function toolSchemaOf(name: RequestName): Tool['inputSchema'] {
  const schema = briefSchemaOf(name) as Schema;
  if (schema.$defs?.point) schema.$defs.point = PLAIN_POINT;
  return schema;
}
