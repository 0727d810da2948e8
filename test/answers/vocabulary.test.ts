import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { INTENT_NAMES } from '../../src/language/intent.js';
import { understand } from '../../src/language/understand.js';
import { packagePath } from '../../src/package-root.js';
import { SPECS } from '../../src/specs/specs.js';

const NAMES = {
  branches: ['main', 'topic', 'origin/main'],
  remotes: ['origin'],
  tags: ['v1.0'],
  files: ['app.js', 'debug.log', '.env'],
  currentBranch: 'topic',
};

const manual = readFileSync(packagePath('docs', 'requests.md'), 'utf8');
const rows = [...manual.matchAll(/^\| `(\w+)`[^|]*\|([^|]*)\|/gm)].map(([, name = '', cell = '']) => ({
  name,
  examples: [...cell.matchAll(/"([^"]+)"/g)].map(([, words = '']) => words),
}));
const inManual = rows.flatMap(({ name, examples }) => examples.map((words) => [name, words] as const));
const inHelp = SPECS.filter(({ name }) => name !== 'unsupported').map(({ name, example }) => [name, example] as const);

test.each([...inManual, ...inHelp])('%s: "%s" is understood', (name, words) => {
  expect(understand(words, NAMES)).toMatchObject({ kind: 'request', steps: [{ name }], sure: true, unclear: [] });
});

test('the manual has a row, with examples, for every intent', () => {
  const documented = rows.filter(({ examples }) => examples.length > 0).map(({ name }) => name);
  // Those that also take a pull request have a second row.
  expect([...new Set(documented)].toSorted()).toEqual(INTENT_NAMES.toSorted());
});

test('the parser knows every request, and no other', () => {
  expect(SPECS.map(({ name }) => name).toSorted()).toEqual(INTENT_NAMES.toSorted());
});
