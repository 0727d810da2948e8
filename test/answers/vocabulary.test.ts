import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { withReference } from '../../scripts/request-reference.js';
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
/** The example under each request's heading, which is also the one in help. */
const inReference = [...manual.matchAll(/^### `(\w+)`.*\n\n[^"\n]*"([^"]+)"/gm)].map(
  ([, name = '', words = '']) => [name, words] as const,
);
const moreWordings = [...manual.matchAll(/^- `(\w+)`: (".*")$/gm)].flatMap(([, name = '', examples = '']) =>
  [...examples.matchAll(/"([^"]+)"/g)].map(([, words = '']) => [name, words] as const),
);
// Help leaves that one out, and the page has other wordings for it.
const examples = [...inReference.filter(([name]) => name !== 'unsupported'), ...moreWordings];

test.each(examples)('%s: "%s" is understood', async (name, words) => {
  const understanding = await understand(words, NAMES);
  expect(understanding.kind === 'request' && understanding.readings[0]).toMatchObject({
    steps: [{ name }],
    unclear: [],
  });
});

test('the examples of every request are found', () => {
  expect(inReference).toEqual(SPECS.map(({ name, example }) => [name, example]));
  expect(moreWordings.map(([name]) => name)).toContain('unsupported');
});

test('the reference is up to date; `npm run docs` makes it so', () => {
  expect(manual).toBe(withReference(manual));
});
