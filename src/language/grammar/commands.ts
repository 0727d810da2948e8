import { z } from 'zod';
import { dataEntries, once } from '../data-file.js';
import { INTENT_NAMES, type IntentName } from '../intent.js';
import type { Token } from '../reading/token.js';
import { startsWith } from './match.js';

const intentName = z.enum(INTENT_NAMES);

export const commandRules = once(() =>
  dataEntries('grammar', 'commands.txt').map(([name, pattern]) => ({ name: intentName.parse(name), pattern })),
);

/** The intent of a direct command, which the grammar knows for certain. */
export function directCommand(tokens: readonly Token[]): IntentName | undefined {
  return commandRules().find(({ pattern }) => startsWith(pattern, tokens))?.name;
}
