// What the model can say about a message. data/labelled/README.md gives the meaning of each label.
import * as z from 'zod';
import { type RequestName, specOf } from '../../specs/specs.js';

/** The kinds that point at a commit by what it is like. Several of them together describe one commit. */
export const SEARCH_KINDS = ['words', 'author', 'touched', 'merge', 'time'] as const;
export const PLACE_KINDS = ['id', 'newest', 'previous', 'nth', 'ago', 'oldest', 'root'] as const;

export const KINDS = [
  ...SEARCH_KINDS,
  ...PLACE_KINDS,
  ...([
    'file',
    'files',
    'name',
    'remote',
    'count',
    'message',
    'number',
    'pr',
    'line',
    'value',
    'part',
    'condition',
  ] as const),
] as const;
export const ROLES = [
  'do',
  'keep',
  'from',
  'to',
  'new',
  'at',
  'before',
  'after',
  'start',
  'end',
  'good',
  'bad',
] as const;

export type Kind = (typeof KINDS)[number];
export type Role = (typeof ROLES)[number];

/** Messages about the conversation, and not about the repository. */
export const TALK = ['agree', 'cancel', 'why', 'thanks'] as const;
export type Talk = (typeof TALK)[number];
/** `revise` changes the request that is waiting. */
export type StepName = RequestName | Talk | 'revise';

export const isTalk = (name: string): name is Talk => TALK.some((talk) => talk === name);

export interface LabelledSpan {
  text: string;
  kind: Kind;
  role: Role;
}

/** A yes or no is "true" or "false". */
export type Choices = Record<string, string>;

export interface LabelledStep {
  name: StepName;
  spans: LabelledSpan[];
  choices: Choices;
}

const YES = ['true'];
const OF_EVERY_REQUEST = { same: YES, first: YES, instead: YES, push: ['false'] };
export const COMMIT_CHOICES = ['mine', 'all', 'unpushed', 'pushed', 'several'] as const;

const shapes = new Map<RequestName, Record<string, z.ZodOptional>>();

/** The arguments that a request takes, by name. */
export function argumentsOf(name: RequestName): Record<string, z.ZodOptional> {
  const shape = shapes.get(name) ?? specOf(name).args();
  shapes.set(name, shape);
  return shape;
}

function valuesOf(schema: z.ZodOptional): readonly string[] | undefined {
  const inner = schema.unwrap();
  if (inner instanceof z.ZodBoolean) return ['true', 'false'];
  return inner instanceof z.ZodEnum ? inner.options.map(String) : (schema.meta()?.examples as string[] | undefined);
}

/** The closed choices of a request, each with its values: its spec's flags and lists, and those of its selections. */
export function choicesOf(name: RequestName): Record<string, readonly string[]> {
  const takes = argumentsOf(name);
  const own = Object.entries(takes).flatMap(([key, schema]) => {
    const values = valuesOf(schema);
    return values ? [[key, values]] : [];
  });
  const ofSelections = takes.commits ? COMMIT_CHOICES : takes.files || takes.branches || takes.tags ? ['all'] : [];
  return {
    ...OF_EVERY_REQUEST,
    ...(takes.target && takes.newName && { toNewBranch: YES }),
    ...Object.fromEntries(ofSelections.map((key) => [key, YES])),
    ...Object.fromEntries(own),
  };
}
