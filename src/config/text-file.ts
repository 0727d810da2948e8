import { readFileSync } from 'node:fs';
import { Problem } from '../text/problem.js';

/** By the byte-order mark, or else by the zero byte that UTF-16 gives an ASCII first character. */
function encodingOf([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}

function readBytes(file: string): Buffer | null {
  try {
    return readFileSync(file);
  } catch (failure) {
    const { code } = failure as NodeJS.ErrnoException;
    if (code === 'ENOENT') return null;
    throw code === 'EISDIR'
      ? new Problem(
          `${file} is a folder.`,
          'Put a file there. Docker makes a folder when the file to mount is missing.',
        )
      : new Problem(`I cannot read ${file} (${code}).`, 'Check its path, and that this user may read it.');
  }
}

/** A file as any editor may have saved it, with plain newlines. Null where there is none. */
export function readTextFile(file: string): string | null {
  const bytes = readBytes(file);
  if (bytes === null) return null;
  const text = new TextDecoder(encodingOf(bytes))
    .decode(bytes)
    .replace(/\r\n?/g, '\n')
    .replace(/^\ufeff+/gm, '');
  const garbled = text.split('\n').findIndex((line) => line.includes('\ufffd') || line.includes('\0'));
  if (garbled >= 0) throw new Problem(`${file}:${garbled + 1}: this is not UTF-8 text.`, 'Save the file as UTF-8.');
  return text;
}
