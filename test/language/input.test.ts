import fc from 'fast-check';
import { expect, test } from 'vitest';
import { intentSchema } from '../../src/language/intent.js';
import { lexiconWords } from '../../src/language/lexicon.js';
import { guessIntent, understand } from '../../src/language/understand.js';
import { REPOSITORY, read, request } from './context.js';

test.each([
  ['UNDO THE LAST COMMIT ON MAIN 🙏', 'undo the last commit on main'],
  ['undo\u00a0the *last* commit :pray:', 'undo the last commit'],
  ['udno the lsat 2 comits', 'undo the last 2 commits'],
  ['<@U123> unstage <http://app.js|app.js>', 'unstage app.js'],
  ['unstage my\\_file.txt', 'unstage my_file.txt'],
  ['undo the last commit—keep the changes', 'undo the last commit, keep the changes'],
  ['git checkout \\-b fix\\-1', 'git checkout -b fix-1'],
  ['switch to `release`', 'switch to release'],
  ['commit as “a &lt; b”', 'commit as "a < b"'],
  ['set my email to <mailto:a@b.co|a@b.co>', 'set my email to a@b.co'],
])('%s reads as %s', (messy, clean) => {
  expect(request(messy).steps).toEqual(request(clean).steps);
});

test.each([
  ['', 'empty'],
  [' 🙂 … ', 'empty'],
  ['a'.repeat(4001), 'too_long'],
  ['deshaz mi último commit', 'other_language'],
  ['bitte den letzten Commit löschen', 'other_language'],
  ['отмени последний коммит', 'other_language'],
  ['撤销上一次提交', 'other_language'],
])('unreadable text %#', (text, cause) => {
  expect(read(text)).toEqual({ kind: 'unreadable', cause });
});

test('terse English is not taken for another language', () => {
  expect(read('del branch release').kind).toBe('request');
});

test('a name or a message may be in another language', () => {
  expect(request('create branch résumé').steps).toEqual([{ name: 'create_branch', newName: 'résumé' }]);
  expect(request('commit with message исправил ошибку в коде').steps[0].message).toBe('исправил ошибку в коде');
});

test('the list of files is not read for a request that has no use for it', () => {
  const context = {
    get files(): string[] {
      throw new Error('The files were listed.');
    },
  };
  expect(understand('undo my last two commits', context).kind).toBe('request');
});

test('any text gives a valid understanding and at least three guesses', () => {
  const pieces = [
    ...lexiconWords(),
    ...'the my it and , " 2 0 999999 HEAD~2 a..b -m --x= main app.js yesterday ago constructor'.split(' '),
  ];
  const wordy = fc.array(fc.constantFrom(...pieces), { maxLength: 12 }).map((words) => words.join(' '));
  const texts = fc.oneof(
    fc.string({ unit: 'binary' }),
    wordy,
    wordy.map((text) => `git ${text}`),
  );
  fc.assert(
    fc.property(texts, (text) => {
      const understanding = understand(text, { ...REPOSITORY, pending: { name: 'undo_commits' } });
      const intents = understanding.kind === 'request' ? [...understanding.steps, ...understanding.alternatives] : [];
      for (const intent of intents) intentSchema.parse(intent);
      const { intent, alternatives } = guessIntent(text);
      expect(new Set([intent, ...alternatives]).size).toBeGreaterThanOrEqual(3);
    }),
    { numRuns: 500 },
  );
});
