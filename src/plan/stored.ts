import * as z from 'zod';
import type { ObjectId, RefName, RepoPath } from '../git/names.js';
import { readStored } from '../journal/stored.js';
import { COMMIT_HOOKS, OPERATION_HOOKS } from './hooks.js';
import type { Plan } from './plan.js';
import type { ConfigKey, PullRequestKey, RemoteRefKey } from './state.js';

const matching = <T extends string>(pattern: RegExp): z.ZodType<T> =>
  z.custom<T>((value) => typeof value === 'string' && pattern.test(value));
const mapOf = <K, V>(key: z.ZodType<K>, value: z.ZodType<V>): z.ZodType<Map<K, V>> =>
  z.array(z.tuple([key, value])).transform((pairs) => new Map(pairs));

export const idSchema = matching<ObjectId>(/^[0-9a-f]{40,64}$/);
export const refSchema = matching<RefName>(/^refs\/./);
const [id, ref] = [idSchema, refSchema];
const path = matching<RepoPath>(/./s);
const flag = z.boolean().optional();
const file = z.object({
  blob: id,
  kind: z.enum(['file', 'executable', 'link']),
  permissions: z.int().optional(),
  folderPermissions: z.array(z.int()).optional(),
});
const signature = z.object({ name: z.string(), email: z.string(), time: z.int(), zone: z.string() });
const indexEntry = z.object({
  mode: z.string(),
  id,
  stage: z.int(),
  skipWorktree: flag,
  assumeUnchanged: flag,
  intentToAdd: flag,
});

const state = z.object({
  refs: mapOf(ref, id.nullable()),
  remoteRefs: mapOf(matching<RemoteRefKey>(/.:refs\/[^:]+$/s), id.nullable()),
  head: mapOf(z.literal('HEAD'), z.union([ref, id])),
  index: mapOf(path, z.array(indexEntry)),
  files: mapOf(path, file.nullable()),
  stashes: mapOf(z.literal('stash'), z.array(z.object({ id, message: z.string(), committer: signature.optional() }))),
  config: mapOf(matching<ConfigKey>(/^(local|global):./), z.array(z.string())),
  gitFiles: mapOf(path, file.nullable()),
  rerere: mapOf(path, file.nullable()).prefault([]),
  notes: mapOf(ref, id.nullable()).prefault([]),
  reflogs: mapOf(ref, z.string().nullable()).prefault([]),
  pullRequests: mapOf(matching<PullRequestKey>(/.:./), z.object({ title: z.string(), body: z.string() }).nullable()),
});

export const linkSchema = z.object({ kind: z.enum(['undo', 'redo', 'continue']), operation: z.int() });

const plan = z.object({
  summary: z.string(),
  before: state,
  after: state,
  newCommits: z.array(
    z.object({
      id,
      hooks: z.array(z.enum(COMMIT_HOOKS)),
      amends: id.optional(),
      messageSource: z.enum(['merge', 'commit']).optional(),
    }),
  ),
  newTags: z.array(z.object({ id, signs: z.boolean() })).default([]),
  hookCalls: z.array(z.object({ name: z.enum(OPERATION_HOOKS), args: z.array(z.string()) })).default([]),
  rewritten: z.array(z.tuple([id, id])).default([]),
  links: z.array(linkSchema),
  forgets: z.union([z.array(z.int()), z.literal('all')]).optional(),
});

/** Maps are stored as lists of pairs, because a file may be called `__proto__`. */
export function encodePlan(value: Plan): string {
  return JSON.stringify(value, (_, inner: unknown) => (inner instanceof Map ? [...inner] : inner));
}

export const decodePlan = (json: string): Plan => readStored(plan, json);
