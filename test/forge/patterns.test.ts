import { expect, test } from 'vitest';
import { fnmatch, textRequirement } from '../../src/forge/github/patterns.js';

test.each([
  ['qa/*', 'qa/one', true],
  ['qa/*', 'qa/one/two', false],
  ['qa/**', 'qa/one', true],
  ['qa/**', 'qa/one/two', false],
  ['qa/**/*', 'qa/one', true],
  ['qa/**/*', 'qa/one/two/three', true],
  ['qa**/**/*', 'qa-old/one/two', true],
  ['v[0-9].?', 'v1.2', true],
  ['{a,b}', 'a', false],
  ['(a|b)', 'a', false],
  ['v1+(x)*', 'v1+(x)2', true],
  ['!v1', 'v2', false],
  ['', 'v1', false],
])('fnmatch of %j on %j is %s', (pattern, name, expected) => {
  expect(fnmatch(name, pattern)).toBe(expected);
});

test.each([
  ['^fix', 'Add\nfix', false],
  ['(?m)^fix', 'Add\nfix', true],
  ['(?im)\\AFIX', 'Add\nfix', false],
  ['(?s)\\Aa.b\\z', 'a\nb', true],
  ['^(?P<kind>fix)\\: \\#\\d+\\-$', 'fix: #1-\n', true],
  ['^a\\\\z$', 'a\\z', true],
  ['^\\p{Lu}', 'Éclair', true],
  ['a(?i)b', 'aB', undefined],
  ['\\Qa.b\\E', 'a.b', undefined],
  ['^(a+)+$', `${'a'.repeat(80)}!`, undefined],
])('the RE2 pattern %j on %j gives %s', (pattern, text, expected) => {
  expect(textRequirement({ operator: 'regex', pattern }).accepts(text)).toBe(expected);
});

test('a negated pattern accepts what does not match', () => {
  const { must, accepts } = textRequirement({ operator: 'starts_with', pattern: 'WIP', negate: true });
  expect([must, accepts('WIP: a\n'), accepts('Add a\n')]).toEqual(['not start with "WIP"', false, true]);
});
