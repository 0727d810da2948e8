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
