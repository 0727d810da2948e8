import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../src/package-root.js';

/** From the top down, as in docs/architecture.md. */
const LAYERS =
  `adapters index.ts config team bot recipes answers resolvers translation language specs workspace plan reply graph
  forge journal git text limits.ts package-root.ts`.split(/\s+/);

const depthOf = (file: string) => LAYERS.indexOf(file.replace(/^src\//, '').split('/')[0] ?? '');

const sources = ['adapters', 'src'].flatMap((top) =>
  fs
    .readdirSync(packagePath(top), { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.c?ts$/.test(name))
    .map((name) => ({ file: `${top}/${name}`, code: fs.readFileSync(packagePath(top, name), 'utf8') })),
);

const imports = sources.flatMap(({ file, code }) =>
  [...code.matchAll(/(?:from |import\()'(\.[^']+)\.js'/g)].map(([, target]) => ({
    file,
    target: `${path.posix.join(path.posix.dirname(file), target ?? '')}.ts`,
  })),
);

test('imports point down the layers, never up', () => {
  expect(imports.length).toBeGreaterThan(sources.length);
  expect(imports.filter(({ file, target }) => depthOf(file) < 0 || depthOf(target) < depthOf(file))).toEqual([]);
});

test('processes are started only for the test command of a bisect, for git, and for pictures', () => {
  const starters = sources.filter(({ code }) => /import \{[^}]*\} from 'node:child_process'/.test(code));
  expect(starters.map(({ file }) => file)).toEqual([
    'adapters/cli/bisect.ts',
    'src/git/process.ts',
    'src/graph/picture/painter.ts',
  ]);
});

test('no file imports itself, however indirectly', () => {
  let left = imports;
  // A file that imports none of those left is in no cycle.
  for (let count = 0; count !== left.length; ) {
    count = left.length;
    const [importers, imported] = [new Set(left.map(({ file }) => file)), new Set(left.map(({ target }) => target))];
    left = left.filter(({ file, target }) => importers.has(target) && imported.has(file));
  }
  expect(left).toEqual([]);
});
