import { readFileSync } from 'node:fs';
import type * as z from 'zod';
import { packagePath } from '../../package-root.js';
import { briefSchemaOf } from '../../specs/schemas.js';
import { SPECS } from '../../specs/specs.js';
import { once } from '../data-file.js';

type Schema = z.core.JSONSchema.BaseSchema;

function typeOf(schema: Schema): string {
  if (schema.$ref) return schema.$ref.replace(/.*\//, '').toUpperCase();
  if (schema.enum) return schema.enum.join('|');
  if (schema.anyOf) return typeOf(schema.anyOf[0] as Schema);
  return schema.properties ? `{${Object.keys(schema.properties).join(', ')}}` : (schema.format ?? String(schema.type));
}

/** The system prompt. It has a line for each argument and a schema only for each kind, so that it fits a small model. */
export const instructions = once(() => {
  const schemas = SPECS.map((spec) => ({ spec, schema: briefSchemaOf(spec.name) }));
  const requests = schemas.flatMap(({ spec, schema }) => [
    `${spec.name}: ${spec.summary}`,
    ...Object.entries((schema.properties ?? {}) as Record<string, Schema>).map(
      ([key, argument]) => `  ${key} (${typeOf(argument)}): ${argument.description}`,
    ),
  ]);
  const kinds = new Map(schemas.flatMap(({ schema }) => Object.entries(schema.$defs ?? {})));
  return readFileSync(packagePath('prompts', 'understand.md'), 'utf8')
    .replace('{{requests}}', () => requests.join('\n'))
    .replace('{{kinds}}', () =>
      [...kinds].map(([name, kind]) => `${name.toUpperCase()}: ${JSON.stringify(kind)}`).join('\n'),
    );
});
