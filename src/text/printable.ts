// Control characters, the marks that reorder text, and halves of surrogate pairs (bytes that were not UTF-8).
const UNSAFE = /[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** JSON that is as safe to print. `JSON.stringify` alone leaves the C1 controls and the marks that reorder text. */
export function printableJson(value: unknown): string {
  return JSON.stringify(value).replace(
    UNSAFE,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** One line that is safe to show: nothing in it can move a cursor, start an escape sequence or hide text. */
export function printable(line: string): string {
  return line.replace(UNSAFE, (character) => {
    if (character === '\t') return '    ';
    return character === '\n' ? '\\n' : '\ufffd';
  });
}
