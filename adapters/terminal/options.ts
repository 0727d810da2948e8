/** The options that every command shares. */
export interface Options {
  directory?: string;
  remote?: string;
  as?: string;
  json?: boolean;
  yes?: boolean;
}

function quoted(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** The start of a shell line that reaches the same repository again. A password in the URL is not repeated. */
export function commandFor({ directory, remote, as }: Options): string {
  const flags = { '-C': directory, '--remote': remote?.replace(/^(https?:\/\/)[^/]*@/i, '$1'), '--as': as };
  const words = Object.entries(flags).flatMap(([flag, value]) => (value === undefined ? [] : [flag, quoted(value)]));
  return ['mulligan', ...words].join(' ');
}
