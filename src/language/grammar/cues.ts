import { dataEntries, once } from '../data-file.js';
import { type IntentName, intentSchema } from '../intent.js';
import type { Token } from '../reading/token.js';
import { contains } from './match.js';

export interface Cue {
  name: IntentName;
  source: string;
  terms: { pattern: string; wanted: boolean }[];
}

export const cues = once(() =>
  dataEntries('grammar', 'cues.txt').map(
    ([name, source]): Cue => ({
      name: intentSchema.shape.name.parse(name),
      source,
      terms: `+ ${source}`
        .split(/ (?=[+-] )/)
        .map((term) => ({ pattern: term.slice(2), wanted: term.startsWith('+') })),
    }),
  ),
);

export function cuesIn(tokens: readonly Token[]): Cue[] {
  return cues().filter(({ terms }) => terms.every(({ pattern, wanted }) => contains(pattern, tokens) === wanted));
}
