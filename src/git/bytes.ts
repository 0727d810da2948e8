import { isUtf8 } from 'node:buffer';

// Git's names are bytes. One that is not UTF-8 is held as a lone surrogate, U+DC80 to U+DCFF, so it survives the trip.
const ESCAPE_BASE = 0xdc00;
const ESCAPED_BYTE = /([\udc80-\udcff])/u;

export function decodeBytes(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString('utf8');
  let decoded = '';
  for (let at = 0; at < bytes.length; ) {
    const length = [1, 2, 3, 4].find((size) => isUtf8(bytes.subarray(at, at + size)));
    decoded += length
      ? bytes.toString('utf8', at, at + length)
      : String.fromCharCode(ESCAPE_BASE + bytes.readUInt8(at));
    at += length ?? 1;
  }
  return decoded;
}

export function encodeBytes(text: string): Buffer {
  if (!hasRawBytes(text)) return Buffer.from(text);
  const pieces = text.split(ESCAPED_BYTE);
  return Buffer.concat(
    pieces.map((piece, i) => (i % 2 ? Buffer.of(piece.charCodeAt(0) - ESCAPE_BASE) : Buffer.from(piece))),
  );
}

/** Node cannot pass such text to a process as an argument or in its environment. */
export const hasRawBytes = (text: string): boolean => ESCAPED_BYTE.test(text);

export const nulTerminated = (items: Iterable<string>): string => [...items].map((item) => `${item}\0`).join('');
export const newlineTerminated = (items: Iterable<string>): string => [...items].map((item) => `${item}\n`).join('');

/** C-style quoting, for the few git commands that read paths a line at a time. */
export function quotePath(path: string): string {
  return `"${path.replace(/["\\\n\r]/g, (character) => `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}`)}"`;
}

/** The NUL-terminated records of a `-z` command's output. */
export const splitRecords = (output: Buffer): string[] => decodeBytes(output).split('\0').slice(0, -1);
