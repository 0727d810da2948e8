// The one table of requests. Their types, help, the reference in the docs and the JSON schemas all come from it.
import type * as z from 'zod';
import { CONFLICT } from './conflict.js';
import { FILES } from './files.js';
import { HISTORY } from './history.js';
import { INTEGRATE } from './integrate.js';
import { LEARNING } from './learning.js';
import { LOOKING } from './looking.js';
import { RECOVERY } from './recovery.js';
import { REFS } from './refs.js';
import { REMOTE } from './remote.js';
import { SETTINGS } from './settings.js';
import type { ArgsIn, Need, Spec } from './spec.js';

export const GROUPS = [
  { title: 'Undo and recover', specs: RECOVERY },
  { title: 'Edit history', specs: HISTORY },
  { title: 'Move and combine commits', specs: INTEGRATE },
  { title: 'Conflicts', specs: CONFLICT },
  { title: 'Files', specs: FILES },
  { title: 'Branches and tags', specs: REFS },
  { title: 'Share', specs: REMOTE },
  { title: 'Look', specs: LOOKING },
  { title: 'Learn', specs: LEARNING },
  { title: 'Set up', specs: SETTINGS },
] as const;

type AnySpec = (typeof GROUPS)[number]['specs'][number];
export type RequestName = AnySpec['name'];
export type SpecOf<Name extends RequestName> = Extract<AnySpec, { name: Name }>;
type ShapeOf<Name extends RequestName> = ReturnType<SpecOf<Name>['args']>;
export type Args<Name extends RequestName> = ArgsIn<ShapeOf<Name>>;

/** One thing to do. A request is one or more, which together make one plan. */
export type RequestStep = { [Name in RequestName]: { name: Name; args: Args<Name> } }[RequestName];

/** A step as a program writes it, shorthands allowed. */
export type StepInput = {
  [Name in RequestName]: {
    name: Name;
    args?: z.input<z.ZodObject<ShapeOf<Name>, z.core.$strict>> &
      ('commits' extends keyof ShapeOf<Name> ? { count?: number } : unknown);
  };
}[RequestName];

export const SPECS: readonly Spec<RequestName>[] = GROUPS.flatMap(({ specs }): readonly Spec<RequestName>[] => specs);

const BY_NAME = new Map<string, Spec<RequestName>>(SPECS.map((spec) => [spec.name, spec]));

export const isRequestName = (name: string): name is RequestName => BY_NAME.has(name);
export const specOf = (name: RequestName): Spec<RequestName> => BY_NAME.get(name) as Spec<RequestName>;

export function needOf({ name, args }: RequestStep): Need {
  const spec = specOf(name);
  return spec.needsFor?.(args) ?? spec.needs;
}

/** A request that needs a checkout only gets advice without one. */
export function makesPlan(step: RequestStep, workspace: { hasCheckout: boolean; hasForge: boolean }): boolean {
  if (needOf(step) === 'checkout' && !workspace.hasCheckout) return false;
  return !specOf(step.name).onlyAnswers?.(step.args, workspace);
}
