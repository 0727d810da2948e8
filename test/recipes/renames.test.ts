import { expect, test } from 'vitest';
import { onFirstCall } from '../safety/git-wrapper.js';
import { checkRecipe, type RecipeCase } from '../support/check-recipe.js';
import { answerTo } from '../support/round-trip.js';
import { ask, together, World } from '../support/world.js';

const MOVES = {
  'as it is': 'git mv lines.txt rows.txt',
  'with an edit': 'git mv lines.txt rows.txt; echo 10 >>rows.txt; git add rows.txt',
};
const OTHER = 'echo other >>README.md; git add README.md';
const BOTH = '-- lines.txt rows.txt';
const committed = (move: string) => `${move}; ${OTHER}; git commit -qm Both`;

const cases = (move: string, name: string): RecipeCase[] => {
  const given = `save one.txt One; ${move}; ${OTHER}`;
  const files = [name];
  return [
    { given, say: ask('discard_changes', { files }), likeGit: `git restore -SW ${BOTH}` },
    { given, say: ask('unstage', { files }), likeGit: `git restore -S ${BOTH}` },
    { given, say: ask('stash', { files }), likeGit: `git stash store $(git stash create); git restore -SW ${BOTH}` },
    { given, say: ask('commit', { files, message: 'Move' }), likeGit: `git commit -m Move ${BOTH}` },
    { given, say: ask('amend', { files }), likeGit: `git commit --amend --no-edit ${BOTH}` },
    {
      given: committed(move),
      say: ask('remove_file_from_commit', { files }),
      likeGit: `git restore -S --source=HEAD~ ${BOTH}; git commit --amend --no-edit`,
    },
    {
      given: committed(move),
      say: ask('split_commit', { files }),
      likeGit: `git reset --soft HEAD~; git commit -m Both README.md; git commit -m 'Both (rows.txt)'`,
      messages: false,
    },
  ];
};

const TABLE = Object.entries(MOVES).flatMap(([how, move], i) =>
  cases(move, i === 0 ? 'lines.txt' : 'rows.txt').map((one) => [one.say, how, one] as const),
);

test.each(TABLE)('%j takes both names of a file that moved %s', (_say, _how, one) =>
  checkRecipe({ ...one, mentions: ['lines.txt was renamed to rows.txt'] }),
);

test.each([
  [ask('discard_changes', { files: { except: ['rows.txt'] } }), 'git restore -SW README.md'],
  [ask('unstage', { files: { except: ['lines.txt'] } }), 'git restore -S README.md'],
  [ask('stash', { files: { except: ['rows.txt'] } }), 'git stash store $(git stash create); git restore -SW README.md'],
  [
    [ask('commit', { files: { except: ['lines.txt'] }, area: 'both', untracked: true }), 'Rest'],
    'git commit -m Rest README.md',
  ],
])('%j spares both names', (say, likeGit) =>
  checkRecipe({ given: `save one.txt One; ${MOVES['with an edit']}; ${OTHER}`, say, likeGit }),
);

test('a new file under the old name is not amended in with the rename', async () => {
  const world = World.create(`save one.txt One; ${MOVES['as it is']}; echo new >lines.txt`);
  await world.carryOut(ask('amend', { files: ['rows.txt'] }));
  expect(world.sh('git status --short; git show --format= --name-status')).toBe(
    '?? lines.txt\nA\tone.txt\nR100\tlines.txt\trows.txt',
  );
});

test('a deletion and an unrelated new file stay two changes', () =>
  checkRecipe({
    given: 'git rm -q lines.txt; echo other >new.txt; git add new.txt',
    say: ask('unstage', { files: ['new.txt'] }),
    likeGit: 'git restore -S new.txt',
  }));

test('a split by file keeps an edited rename in one commit', async () => {
  const world = World.create(committed(MOVES['with an edit']));
  expect((await world.carryOut(ask('split_commit'))).text).toContain('into 2 commits');
  expect(world.sh('git show --format= --name-status')).toMatch(/^R\d+\tlines.txt\trows.txt$/);
});

test('a rename that an earlier step stages is one change too', async () => {
  const world = World.create(committed(MOVES['with an edit']));
  await world.carryOut(together(ask('undo_commits', { count: 1 }), ask('discard_changes', { files: ['rows.txt'] })));
  expect(world.sh('git status --short')).toBe('M  README.md');
});

test('the status and the previews say "renamed"', async () => {
  const world = World.create(MOVES['with an edit']);
  const status = await answerTo(world, ask('status'));
  expect(status).toContain('rows.txt (renamed from lines.txt)');
  expect(status).not.toContain('deleted');
  expect((await world.preview(ask('discard_changes'))).text).toContain('rows.txt is renamed to lines.txt');
  expect((await world.preview(ask('commit', { message: 'Move' }))).text).toContain('lines.txt is renamed to rows.txt');
});

test.each([
  ['echo new >new.txt; git add new.txt', false],
  [MOVES['as it is'], true],
])('after "%s", git is asked for renames: %s', async (given, isAsked) => {
  const world = World.create(`${given}; ${OTHER}`);
  onFirstCall(world, '*--find-renames*', `touch '${world.root}/asked'`);
  await answerTo(world, ask('status'));
  await world.preview(ask('discard_changes', { files: ['README.md'] }));
  expect(world.sh('ls ..').includes('asked')).toBe(isAsked);
});
