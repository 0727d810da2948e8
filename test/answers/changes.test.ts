import { describe, expect, test } from 'vitest';
import { checkNoChange } from '../support/check-recipe.js';
import { CONFLICTING, DIRTY, DIVERGED, PUSHED_TOPIC, TWO_COMMITS } from '../support/situations.js';
import { ask, type Said, World } from '../support/world.js';

type Row = [say: Said, given: string, mentions: (string | RegExp)[], absent?: (string | RegExp)[]];

const MERGED = `${DIVERGED}; git switch -q main; git merge -q --no-edit topic`;
const EDITED = "sed -i s/5/five/ lines.txt; colleague git commit -qam 'Spell five'";
const MEDDLING_CONFIG = `echo '* diff=odd' >.git/info/attributes
git config diff.odd.textconv 'touch ran; cat'; git config diff.external 'touch ran'
git config color.ui always; git config diff.noprefix true; git config blame.ignoreRevsFile missing`;

async function check(say: Said, given: string, mentions: Row[2], absent: Row[3] = []) {
  const { reply } = await checkNoChange({ given, say, kind: 'answer', mentions });
  for (const words of absent) expect(reply.text).not.toMatch(words);
}

describe('diff', () => {
  test.each<Row>([
    [
      ask('diff'),
      `${DIRTY}; ${MEDDLING_CONFIG}`,
      [
        /Staged.*\n.*src\/main\.js \(modified, \+1\)[\s\S]*not staged.*\n.*README\.md[\s\S]*loose\.txt[\s\S]*\+staged[\s\S]*\+unstaged/,
        '+++ b/README.md',
      ],
    ],
    [ask('diff', { area: 'staged' }), DIRTY, ['+staged', 'unstaged changes in 1 file'], ['README', 'loose']],
    [ask('diff', { files: ['README.md'] }), DIRTY, ['+unstaged'], ['main.js']],
    [ask('diff', { files: ['lines.txt'] }), DIRTY, ['no uncommitted changes in lines.txt']],
    [ask('diff'), 'git switch -q --orphan fresh; echo a >a; git add a', ['a (added, +1)']],
    [ask('diff'), `${CONFLICTING}; git merge main || true`, ['In conflict', '+<<<<<<<']],
    [
      ask('diff'),
      `git mv lines.txt 'ü b.txt'; printf '\\0\\1' >logo.png; chmod +x README.md; git add .`,
      ['ü b.txt (renamed from lines.txt)', 'logo.png (added, binary)', 'mode 100644 to 100755'],
    ],
    [
      ask('diff', { from: 'main', to: 'topic' }),
      DIVERGED,
      ['form.js (added', 'guide.md (deleted', 'Show only what topic added'],
    ],
    [ask('diff', { branch: 'topic' }), DIVERGED, ['where it left main', 'form.js'], ['guide.md']],
    [ask('diff', { from: 'HEAD~1' }), `${TWO_COMMITS}; ${DIRTY}`, ['two.txt', '+staged', '+unstaged'], ['one.txt']],
    [ask('diff', { from: 'HEAD~1', area: 'staged' }), `${TWO_COMMITS}; ${DIRTY}`, ['two.txt', '+staged'], ['README']],
    [ask('diff', { from: '@{u}' }), TWO_COMMITS, ['From origin/main', 'one.txt', 'two.txt']],
  ])('%j (%#)', check);

  test('a large change is cut short, and every part of it says so', async () => {
    const given = 'for i in $(seq 50); do seq 500 >f$i; done; seq 5000 | tr -d "\\n" >a-wide; git add .';
    const mentions = ['51 files', '… and 21 more', 'not all of it'];
    const { reply } = await checkNoChange({ given, say: ask('diff'), kind: 'answer', mentions });
    const lines = reply.text.split('\n');
    expect(lines.length).toBeLessThan(260);
    expect(Math.max(...lines.map(({ length }) => length))).toBeLessThan(210);
  });

  test('hosted, it compares with the default branch and says what to run at home', async () => {
    const mentions = ['From main to topic', '+Add the form', 'git diff --staged'];
    await checkNoChange({ hosted: true, given: PUSHED_TOPIC, say: ask('diff'), kind: 'answer', mentions });
  });

  test('hosted, staged changes are answered with the command to run', async () => {
    const say = ask('diff', { area: 'staged', files: { except: ['a.txt'] } });
    await checkNoChange({ hosted: true, say, kind: 'answer', mentions: ["git diff --staged -- ':(exclude)a.txt'"] });
  });

  test('the offer after comparing diverged branches leaves the other side out', async () => {
    const world = World.create(DIVERGED);
    await world.say(ask('diff', { from: 'main', to: 'topic' }));
    const { text } = await world.say('Show only what topic added');
    expect(text).toMatch('form.js');
    expect(text).not.toMatch('guide.md');
  });
});

describe('show_commit', () => {
  test.each<Row>([
    [
      ask('show_commit', { commits: [{ by: 'position', back: 0 }] }),
      `${EDITED}; ${MEDDLING_CONFIG}`,
      ['by Colleague', 'Spell five', /-5\n.*\+five/],
    ],
    [ask('show_commit', { commits: ['HEAD~2'] }), '', ['README.md (added, +1)']],
    [
      ask('show_commit', { commits: [{ by: 'position', back: 0 }] }),
      MERGED,
      [/merges .*Add the button.* into .*Write the guide/, 'form.js'],
      ['guide.md'],
    ],
    [
      ask('show_commit', { commits: [{ by: 'position', back: 0 }], files: ['lines.txt'] }),
      '',
      ['nothing in lines.txt'],
    ],
  ])('%j (%#)', check);
});

describe('blame', () => {
  test.each<Row>([
    [
      ask('blame', { files: ['lines.txt'] }),
      `${EDITED}; ${MEDDLING_CONFIG}`,
      [/"Add lines".*\n.*1 \| 1\n.*2 \| 2[\s\S]*"Spell five" by Colleague.*\n.*5 \| five\n.*"Add lines"/],
    ],
    [
      ask('blame', { files: ['lines.txt'], firstLine: 6, lastLine: 6 }),
      `${EDITED}; sed -i '1i top' lines.txt`,
      ['6 | five'],
      ['Add lines'],
    ],
    [
      ask('blame', { files: ['lines.txt'], firstLine: 1, lastLine: 1 }),
      "sed -i '1i top' lines.txt",
      ['Not committed yet'],
    ],
    [ask('blame', { files: ['logo.png'] }), "save logo.png 'Add a logo' 'a\\0b'", ['binary', 'Add a logo']],
    [
      ask('blame', { files: ['long.txt'] }),
      "seq 500 >long.txt; save long.txt 'Count'",
      ['501 lines: ', '60 | 60'],
      ['61 | 61'],
    ],
  ])('%j (%#)', check);

  test.each([
    [ask('blame', { files: ['lines.txt'], firstLine: 50, lastLine: 50 }), 'refusal', 'has 9 lines'],
    [ask('blame', { files: ['loose.txt'] }), 'refusal', 'no history yet'],
    [ask('blame'), 'question', 'Which file'],
  ])('%j', async (say, kind, mention) => {
    await checkNoChange({ given: DIRTY, say, kind, mentions: [mention] });
  });

  test('hosted', async () => {
    const mentions = ['form.js on topic', '1 | Add the form'];
    await checkNoChange({
      hosted: true,
      given: PUSHED_TOPIC,
      say: ask('blame', { files: ['form.js'] }),
      kind: 'answer',
      mentions,
    });
  });
});

test('log of a range between branches includes what a merge brought in', async () => {
  await check(
    ask('log', { commits: { range: { from: 'origin/main', to: 'main' } } }),
    MERGED,
    ['5 commits on main, not on origin/main', 'Add tracing'],
    ['Begin'],
  );
});
