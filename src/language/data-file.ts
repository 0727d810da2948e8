import { readFileSync } from 'node:fs';
import { packagePath } from '../package-root.js';

/** The entries of a file under data/: no comments or blank lines, and an indented line continues the one above. */
export function dataLines(...segments: string[]): string[] {
  return readFileSync(packagePath('data', ...segments), 'utf8')
    .replace(/\r?\n +/g, ' ')
    .split(/\r?\n/)
    .filter((line) => line !== '' && !line.startsWith('#'));
}

/** Entries of the form `name: value`, in order. */
export function dataEntries(...segments: string[]): [name: string, value: string][] {
  return dataLines(...segments).map((line) => {
    const colon = line.indexOf(':');
    return [line.slice(0, colon), line.slice(colon + 1).trim()];
  });
}

/** Defers a load until its first use, so that a process pays only for what it needs. */
export function once<T>(load: () => T): () => T {
  let loaded: { value: T } | undefined;
  return () => {
    loaded ??= { value: load() };
    return loaded.value;
  };
}
