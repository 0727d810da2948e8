import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isApproval } from '../../src/language/approval.js';
import { lexiconWords } from '../../src/language/lexicon.js';
import { guessIntent, listsNeeded } from '../../src/language/understand.js';
import { tokenise } from '../../src/language/words/tokenise.js';
import { checkedStep } from '../../src/specs/schemas.js';
import { read, request, step } from './context.js';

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
])('%s reads as %s', async (messy, clean) => {
  expect((await request(messy)).steps).toEqual((await request(clean)).steps);
});

test.each([
  ["Lee's fix (not a.js), it's ok.", "Lee 's fix ( not a.js ) , it's ok ."],
  ['**undo** *.log .env HEAD^ app/[id].tsx stash@{1}?', '** undo ** *.log .env HEAD^ app/[id].tsx stash@{1} ?'],
  ["l'historique du main-Branch", "l' historique du main -Branch"],
  ['2つのコミットをmainに', '2 つ の コミット を main に'],
])('the tokens of %s', (text, tokens) => {
  expect(
    tokenise(text)
      .map((token) => token.text)
      .join(' '),
  ).toBe(tokens);
});

test("git's output is marked, its advice is left out, and the wish is neither", () => {
  const tokens = tokenise('Untracked files:\n  (use "git add <file>..." to include)\n\tshot.png\n\ndelete it');
  const words = (isPasted: boolean) =>
    tokens.filter(({ pasted, word }) => Boolean(pasted) === isPasted && word !== '\n').map(({ text }) => text);
  expect([words(true), words(false)]).toEqual([
    ['Untracked', 'files', ':', 'shot.png'],
    ['delete', 'it'],
  ]);
});

test('a bare list after a typed command is output too, and each row knows its place', () => {
  const rows = tokenise('$ git tag\nalpha\nbeta\nundo').filter(({ row }) => row);
  expect(rows.map(({ text, row }) => [text, row])).toEqual([
    ['alpha', { above: 0, below: 1 }],
    ['beta', { above: 1, below: 0 }],
  ]);
});

test.each([
  ['', 'empty'],
  [' 🙂 … ', 'empty'],
  ['a'.repeat(4001), 'too_long'],
  ['提交'.repeat(501), 'too_long'],
  ['отмени последний коммит', 'other_language'],
  ['마지막 커밋 취소해줘', 'other_language'],
])('unreadable text %#', async (text, cause) => {
  expect(await read(text)).toEqual({ kind: 'unreadable', cause });
});

test('a name or a message may be in any language', async () => {
  expect((await request('create branch résumé')).steps).toEqual([step('create_branch', { newName: 'résumé' })]);
  const message = 'исправил ошибку в коде';
  expect((await request(`commit with message "${message}"`)).steps).toEqual([step('commit', { message })]);
});

test.each(['Yes!', 'y', 'ok, go ahead', 'yes please', 'Sí', "d'accord", '好的', 'はい、お願いします'])(
  '%s approves',
  (text) => {
    expect(isApproval(text)).toBe(true);
  },
);

test.each([
  'yes but keep them',
  'yes if it is safe',
  'yes, no',
  'ok wait',
  '"yes"',
  'not ok',
  'yes?',
  'please',
  '不好',
])('%s is no approval', async (text) => {
  expect(await read(text, { pending: step('undo_commits') })).not.toEqual({ kind: 'talk', says: 'yes' });
});

test('files and commits are listed only for words that could name one', () => {
  const said = [
    'undo my last two commits',
    'yes',
    'merge fix/tax',
    'commit as "Round it"',
    'undo the tax commit',
    'stage a.js',
  ];
  expect(said.map((text) => listsNeeded(text, { branches: ['fix/tax'] }))).toEqual([
    'none',
    'none',
    'none',
    'titles',
    'all',
    'all',
  ]);
});

test('a long message lets other work run while it is read', async () => {
  let turns = 0;
  let timer = setImmediate(function count() {
    turns += 1;
    timer = setImmediate(count);
  });
  await read('undo the last commit, please. '.repeat(130));
  clearImmediate(timer);
  expect(turns).toBeGreaterThan(10);
});

test('any text gives valid readings and at least three guesses', async () => {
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
  await fc.assert(
    fc.asyncProperty(texts, async (text) => {
      const understanding = await read(text, { pending: step('undo_commits') });
      const readings = understanding.kind === 'request' ? understanding.readings : [];
      for (const each of readings.flatMap(({ steps }) => steps)) checkedStep(each);
      expect(readings.reduce((sum, { probability }) => sum + probability, 0)).toBeLessThan(1.001);
      const { intent, alternatives } = await guessIntent(text);
      expect(new Set([intent, ...alternatives]).size).toBeGreaterThanOrEqual(3);
    }),
    { numRuns: 500 },
  );
});
