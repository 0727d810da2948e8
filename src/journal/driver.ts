import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { packagePath } from '../package-root.js';
import { causeOf, Problem } from '../text/problem.js';

/** The part of node:sqlite that is used. The addon has the same interface. */
export interface Driver {
  DatabaseSync: new (file: string) => DatabaseSync;
}

export interface DatabaseSync {
  exec(sql: string): void;
  prepare(sql: string): Prepared;
  close(): void;
}

export interface Prepared {
  all(...values: unknown[]): Record<string, unknown>[];
  run(...values: unknown[]): { changes: number; lastInsertRowid: number };
}

const load = createRequire(import.meta.url);
let driver: Driver | undefined;

/** Node's own SQLite, which needs no flag from 22.13 and 23.4 on. Before that, a prebuilt addon. */
export function sqlite(): Driver {
  driver ??= builtIn() ?? addon();
  return driver;
}

function builtIn(): Driver | undefined {
  const { getBuiltinModule } = process as { getBuiltinModule?: (name: string) => unknown };
  const { emitWarning } = process;
  // Some versions warn, as it loads, that it is experimental. A user can do nothing about that.
  process.emitWarning = () => {};
  try {
    return getBuiltinModule?.('node:sqlite') as Driver | undefined;
  } finally {
    process.emitWarning = emitWarning;
  }
}

function addon(): Driver {
  const system = `${process.platform}-${process.arch}`;
  const libc = existsSync('/etc/alpine-release') ? 'musl' : 'glibc';
  const name = `prebuilds/${system}/@photostructure+sqlite.${libc}.node`;
  // The build copies the addon from node_modules to dist/sqlite.
  const file = [packagePath('dist/sqlite', name), packagePath('node_modules/@photostructure/sqlite', name)].find(
    existsSync,
  );
  try {
    if (!file) throw new Error(`there is none for ${system}`);
    return load(file) as Driver;
  } catch (error) {
    throw new Problem(
      `Node ${process.versions.node} has no SQLite of its own for my journal, and my addon for it did not load: ${causeOf(error)}`,
      'Use the newest Node 22 or later, which needs no addon. Or, if the install is damaged, install Mulligan again (in its source folder: npm ci).',
    );
  }
}
