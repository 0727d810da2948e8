// The generated part of docs/requests.md.
import type * as z from 'zod';
import { jsonSchemaOf } from '../src/specs/schemas.js';
import type { Spec } from '../src/specs/spec.js';
import { GROUPS, type RequestName, SPECS } from '../src/specs/specs.js';

type Schema = z.core.JSONSchema.BaseSchema;

const START = '<!-- From src/specs, by `npm run docs`. Do not edit. -->';
const END = '<!-- End of the generated part. -->';

const fieldsOf = (schema: Schema) => Object.entries(schema.properties ?? {}) as [string, Schema][];
const formsOf = (schema: Schema): Schema[] => (schema.anyOf ?? schema.oneOf)?.flatMap(formsOf) ?? [schema];

function typeOf(schema: Schema): string {
  const { $ref, enum: values, format, type, items } = schema;
  const kind = ($ref ?? schema.allOf?.[0]?.$ref)?.split('/').at(-1);
  if (kind) return `_${kind}_`;
  if (values) return values.map((value) => `\`${value}\``).join(', ');
  if (formsOf(schema).length > 1) return formsOf(schema).map(typeOf).join(' or ');
  if (type === 'array') return `list of ${typeOf(items as Schema)}`;
  if (type === 'object') return `\`{${Object.keys(schema.properties ?? {}).join(', ')}}\``;
  if (format === 'date-time') return 'time';
  return { string: 'text', boolean: 'flag', integer: 'number' }[String(type)] ?? String(type);
}

const described = (words: string, { description }: Schema) => (description ? `${words}: ${description}` : words);

function fieldLines(schema: Schema, indent = ''): string[] {
  return fieldsOf(schema).flatMap(([name, field]) => {
    if (field.const !== undefined) return [];
    const type = field.type === 'object' ? 'object' : typeOf(field);
    return [described(`${indent}- \`${name}\` (${type})`, field), ...fieldLines(field, `${indent}  `)];
  });
}

function request({ name, summary, example, details, needs }: Spec<RequestName>): string[] {
  // The page says once that `count` goes with `commits`.
  const lines = fieldLines(jsonSchemaOf(name)).filter((line) => !line.includes('Short for `commits.count`'));
  return [
    `### \`${name}\`${needs === 'checkout' ? ' †' : ''}`,
    `${summary}: "${example}". ${details}`,
    lines.join('\n'),
  ];
}

function formLines(form: Schema): string[] {
  if (form.type !== 'object') return [described(`- ${typeOf(form)}`, form)];
  const tag = fieldsOf(form).find(([, field]) => field.const !== undefined);
  return [described(tag ? `- \`{"${tag[0]}": "${tag[1].const}"}\`` : '- an object', form), ...fieldLines(form, '  ')];
}

function kinds(): string[] {
  const shared = new Map(SPECS.flatMap(({ name }) => Object.entries(jsonSchemaOf(name).$defs ?? {})));
  return [...shared]
    .toSorted(([a], [b]) => a.localeCompare(b, 'en'))
    .flatMap(([name, schema]) => [
      `### _${name}_`,
      `${schema.description}.`,
      formsOf(schema).flatMap(formLines).join('\n'),
    ]);
}

/** The page, with what stands between its markers made anew. */
export function withReference(page: string): string {
  const [start, end] = [page.indexOf(START), page.indexOf(END)];
  if (start < 0 || end < start) throw new Error(`The page needs ${START} and then ${END}`);
  const paragraphs = [
    START,
    ...GROUPS.flatMap(({ title, specs }) => [
      `## ${title}`,
      ...(specs as readonly Spec<RequestName>[]).flatMap(request),
    ]),
    '## Kinds of argument',
    ...kinds(),
  ];
  return `${page.slice(0, start)}${paragraphs.filter(Boolean).join('\n\n')}\n\n${page.slice(end)}`;
}
