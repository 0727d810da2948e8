import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { encodeBytes } from './bytes.js';

const ALIAS = 'mulligan-raw-arguments';

const inQuotes = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;

/**
 * Node can pass only UTF-8 to a process, but a config file holds any bytes. So such arguments go into an alias,
 * which git splits itself: one that starts with a quote, not with `!`, never reaches a shell.
 */
export async function withRawArguments<T>(args: readonly string[], run: (args: string[]) => Promise<T>): Promise<T> {
  const folder = await mkdtemp(path.join(tmpdir(), 'mulligan-'));
  try {
    const file = path.join(folder, 'config');
    const value = inQuotes(args.map(inQuotes).join(' ')).replaceAll('\n', '\\n');
    await writeFile(file, encodeBytes(`[alias]\n${ALIAS} = ${value}\n`));
    return await run(['-c', `include.path=${file}`, ALIAS]);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
