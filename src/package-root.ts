import { existsSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

function findRoot(folder: string): string {
  const parent = path.dirname(folder);
  return existsSync(path.join(folder, 'package.json')) || parent === folder ? folder : findRoot(parent);
}

const root = findRoot(path.dirname(fileURLToPath(import.meta.url)));

/** A file shipped with the package, found alike from the source tree and from the build. */
export function packagePath(...segments: string[]): string {
  return path.join(root, ...segments);
}
