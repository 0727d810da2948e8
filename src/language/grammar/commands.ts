import { dataEntries, once } from '../data-file.js';
import { type IntentName, intentSchema } from '../intent.js';
import type { Token } from '../reading/token.js';
import { startsWith } from './match.js';

export const commandRules = once(() =>
  dataEntries('grammar', 'commands.txt').map(([name, pattern]) => ({
    name: intentSchema.shape.name.parse(name),
    pattern,
  })),
);

/** The intent of a direct command, which the grammar knows for certain. */
export function directCommand(tokens: readonly Token[]): IntentName | undefined {
  return commandRules().find(({ pattern }) => startsWith(pattern, tokens))?.name;
}
