// Control characters, the marks that reorder text, and halves of surrogate pairs (bytes that were not UTF-8).
const UNSAFE = /[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** One line that is safe to show: nothing in it can move a cursor, start an escape sequence or hide text. */
export function printable(line: string): string {
  return line.replace(UNSAFE, (character) => {
    if (character === '\t') return '    ';
    return character === '\n' ? '\\n' : '\ufffd';
  });
}
