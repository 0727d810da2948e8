import { command } from '../../src/text/shell.js';

/** The options that every command shares. */
export interface Options {
  directory?: string;
  remote?: string;
  as?: string;
  json?: boolean;
  yes?: boolean;
}

/** The start of a shell line that reaches the same repository again. A password in the URL is not repeated. */
export function commandFor({ directory, remote, as }: Options): string {
  const flags = { '-C': directory, '--remote': remote?.replace(/^(https?:\/\/)[^/]*@/i, '$1'), '--as': as };
  return command('mulligan', ...Object.entries(flags).flatMap(([flag, value]) => (value ? [flag, value] : [])));
}
