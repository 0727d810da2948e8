import * as z from 'zod';
import { joined } from '../text/phrases.js';
import { Problem } from '../text/problem.js';
import type { CommitSelection } from './kinds.js';
import { isCommitSelection, number } from './kinds.js';
import { isRequestName, type RequestName, type RequestStep, specOf } from './specs.js';

const made = new Map<RequestName, z.ZodObject<z.ZodRawShape, z.core.$strict>>();

/** Strict, so that an argument which the request does not take is refused, and never dropped. */
export function schemaOf(name: RequestName): z.ZodObject<z.ZodRawShape, z.core.$strict> {
  const known = made.get(name);
  if (known) return known;
  const shape = specOf(name).args();
  const count =
    shape.commits &&
    isCommitSelection(shape.commits) &&
    number('Short for `commits.count`: the newest so many commits');
  const schema = z.strictObject({ ...(count && { count }), ...shape });
  made.set(name, schema);
  return schema;
}

export const jsonSchemaOf = (name: RequestName): z.core.JSONSchema.BaseSchema =>
  z.toJSONSchema(schemaOf(name), { io: 'input' });

/** Bounds that no real argument comes near, and the long pattern that `format` already stands for. */
function isNoise(keyword: string, value: unknown): boolean {
  if (typeof value === 'object') return false;
  if (keyword === 'maximum') return value === Number.MAX_SAFE_INTEGER;
  return ['$schema', 'minLength', 'maxLength', 'minItems', 'pattern'].includes(keyword);
}

/** For a model, which pays for each byte that it reads. Its answer is still checked against the whole schema. */
export function briefSchemaOf(name: RequestName): z.core.JSONSchema.BaseSchema {
  const json = JSON.stringify(jsonSchemaOf(name), (keyword, value: unknown) =>
    isNoise(keyword, value) ? undefined : value,
  );
  return JSON.parse(json) as z.core.JSONSchema.BaseSchema;
}

/** A step from outside, with its shorthands spelled out. Throws a `Problem` that names what is wrong. */
export function checkedStep({ name, args = {} }: { name: string; args?: unknown }): RequestStep {
  if (!isRequestName(name))
    throw new Problem(`There is no request called ${name}`, 'Run `mulligan requests` to list them.');
  const schema = schemaOf(name);
  const { data, error } = schema.safeParse(args);
  if (error) {
    const takes = Object.keys(schema.shape);
    throw new Problem(
      `${name} cannot take those arguments.\n${faultsIn(error.issues).join('\n')}`,
      takes.length > 0 ? `It takes ${joined(takes, takes.length)}.` : 'It takes none.',
    );
  }
  if (!('commits' in schema.shape) || data.count === undefined) return { name, args: data } as RequestStep;
  const { count, ...rest } = data;
  const commits = (rest.commits ?? {}) as CommitSelection;
  if (commits.count !== undefined) throw new Problem(`${name} got both count and commits.count`, 'Give one of them.');
  return { name, args: { ...rest, commits: { ...commits, count } } as object } as RequestStep;
}

function faultsIn(issues: readonly z.core.$ZodIssue[], prefix: readonly PropertyKey[] = []): string[] {
  return issues.flatMap((issue) => {
    const path = [...prefix, ...issue.path];
    if (issue.code === 'unrecognized_keys')
      return issue.keys.map((key) => `${[...path, key].join('.')}: there is no such argument`);
    // Of a kind's forms, only one that has the type given says anything useful.
    const isOfType = (form: z.core.$ZodIssue[]): boolean =>
      !form.some(({ code, path }) => code === 'invalid_type' && path.length === 0);
    const meant = issue.code === 'invalid_union' ? issue.errors.find(isOfType) : undefined;
    return meant ? faultsIn(meant, path) : `${path.join('.') || 'The arguments'}: ${issue.message}`;
  });
}
