import { isUtf8 } from 'node:buffer';

// Shown commands are for people to read and paste. Mulligan never runs them.

/** One word for a POSIX shell, such that pasting it can do nothing but name the thing. */
export function quoted(word: string): string {
  if (/^[\w@%+:,./][\w@%+=:,./~-]*$|^-[\w=:/.,-]*$/.test(word) && !/[=:]~/.test(word)) return word;
  // Control characters and raw bytes are spelled out, so that the line is also safe to print.
  if (!/[\p{Cc}\p{Cs}\p{Cf}\u2028\u2029]/u.test(word)) return `'${word.replaceAll("'", `'\\''`)}'`;
  const spelled = word.replace(/[\p{Cc}\p{Cs}\p{Cf}\u2028\u2029'\\!]/gu, (character) => {
    const bytes = /\p{Cs}/u.test(character) ? [character.charCodeAt(0) & 0xff] : [...Buffer.from(character)];
    return bytes.map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('');
  });
  return `$'${spelled}'`;
}

export const command = (...words: string[]): string => words.map(quoted).join(' ');
export const git = (...words: string[]): string => command('git', ...words);

/** Paths as the last arguments of a git command, where none is read as an option or a pattern. */
export function pathspecs(paths: readonly string[]): string[] {
  return ['--', ...paths.map((path) => (/^:|[*?[\\]/.test(path) ? `:(literal)${path}` : path))];
}

/** The words that `command` made a line of. Undefined for any other line, such as one with a pipe. */
export function wordsOf(line: string): string[] | undefined {
  const words = (line.match(/(?:'[^']*'|\\'|[^ '])+/g) ?? []).map((word) => {
    if (!word.startsWith("$'")) return word.replace(/'([^']*)'|\\(')/g, '$1$2');
    return word.slice(2, -1).replace(/(?:\\[0-7]{3})+/g, (run) => {
      const bytes = Buffer.from(run.match(/\d+/g)?.map((digits) => Number.parseInt(digits, 8)) ?? []);
      return isUtf8(bytes)
        ? bytes.toString()
        : String.fromCharCode(...[...bytes].map((byte) => (byte < 0x80 ? byte : 0xdc00 + byte)));
    });
  });
  return command(...words) === line ? words : undefined;
}
