// From an Intent, the flat form that release 0.1.0 stored, to a step of its own request.
import type * as z from 'zod';
import { isCommitSelection } from '../specs/kinds.js';
import type { RequestName, RequestStep } from '../specs/specs.js';
import { specOf } from '../specs/specs.js';
import { compact } from '../text/compact.js';
import { CONFLICT_TRANSLATIONS } from './conflict.js';
import { FILES_TRANSLATIONS } from './files.js';
import { HISTORY_TRANSLATIONS } from './history.js';
import { INTEGRATE_TRANSLATIONS } from './integrate.js';
import type { Details, Intent } from './intent.js';
import { LEARNING_TRANSLATIONS } from './learning.js';
import { LOOKING_TRANSLATIONS } from './looking.js';
import { RECOVERY_TRANSLATIONS } from './recovery.js';
import { REFS_TRANSLATIONS } from './refs.js';
import { REMOTE_TRANSLATIONS } from './remote.js';
import { commitsIn, filesIn } from './selections.js';
import { SETTINGS_TRANSLATIONS } from './settings.js';
import type { Translations } from './translation.js';

const TRANSLATIONS: Translations = {
  ...RECOVERY_TRANSLATIONS,
  ...HISTORY_TRANSLATIONS,
  ...INTEGRATE_TRANSLATIONS,
  ...CONFLICT_TRANSLATIONS,
  ...FILES_TRANSLATIONS,
  ...REFS_TRANSLATIONS,
  ...REMOTE_TRANSLATIONS,
  ...LOOKING_TRANSLATIONS,
  ...LEARNING_TRANSLATIONS,
  ...SETTINGS_TRANSLATIONS,
};

/** The details that narrow a request, in words for someone whose request cannot take them. */
const LIMITS: { [Key in keyof Details]?: (value: NonNullable<Details[Key]>) => string } = {
  files: (files) => files.join(', '),
  except: (names) => `except ${names.join(', ')}`,
  author: (author) => `by ${author}`,
  since: (time) => `since ${time.slice(0, 10)}`,
  until: (time) => `until ${time.slice(0, 10)}`,
  lines: ({ from, to }) => (from === to ? `line ${from}` : `lines ${from} to ${to}`),
  pullRequest: ({ number }) => `#${number}`,
};

export interface Translated {
  step: RequestStep;
  /** Limits that the request has no argument for. They must be put to the user. */
  unclear: string[];
}

export function translate({ name, ...given }: Intent): Translated {
  const details = countedFromPushed(given);
  const spec = specOf(name);
  const used = new Set<PropertyKey>();
  const watched = new Proxy(details, { get: (_, key) => used.add(key) && details[key as keyof Details] });
  const own = TRANSLATIONS[name]?.(watched) ?? {};
  const byName = ([key, schema]: [string, z.ZodType]): [string, unknown] => {
    if (key in own) return [key, own[key as keyof typeof own]];
    if (key === 'files') return [key, filesIn(watched)];
    return [key, isCommitSelection(schema) ? commitsIn(watched) : watched[key as keyof Details]];
  };
  const step: { name: RequestName; args: object } =
    'args' in own ? (own as RequestStep) : { name, args: Object.fromEntries(Object.entries(spec.args()).map(byName)) };
  const unclear = Object.entries(LIMITS).flatMap(([key, inWords]) => {
    const value = details[key as keyof Details];
    return value === undefined || used.has(key) ? [] : (inWords as (value: unknown) => string)(value);
  });
  return { step: { name: step.name, args: compact(step.args) ?? {} } as RequestStep, unclear };
}

/** In "the last pushed commit", release 0.1.0 noted "pushed" apart from the position that it belongs to. */
function countedFromPushed(details: Details): Details {
  if (!details.pushed) return details;
  return JSON.parse(JSON.stringify(details), (_, value) =>
    value?.by === 'position' ? { ...value, pushed: true } : value,
  );
}
