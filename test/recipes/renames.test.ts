import { expect, test } from 'vitest';
import { onFirstCall } from '../safety/git-wrapper.js';
import { checkRecipe, type RecipeCase } from '../support/check-recipe.js';
import { answerTo } from '../support/round-trip.js';
import { World } from '../support/world.js';

const MOVES = {
  'as it is': 'git mv lines.txt rows.txt',
  'with an edit': 'git mv lines.txt rows.txt; echo 10 >>rows.txt; git add rows.txt',
};
const OTHER = 'echo other >>README.md; git add README.md';
const BOTH = '-- lines.txt rows.txt';
const committed = (move: string) => `${move}; ${OTHER}; git commit -qm Both`;

const cases = (move: string, name: string): RecipeCase[] => {
  const given = `save one.txt One; ${move}; ${OTHER}`;
  return [
    { given, say: `discard my changes to ${name}`, likeGit: `git restore -SW ${BOTH}` },
    { given, say: `unstage ${name}`, likeGit: `git restore -S ${BOTH}` },
    { given, say: `stash ${name}`, likeGit: `git stash store $(git stash create); git restore -SW ${BOTH}` },
    { given, say: `commit ${name} with the message 'Move'`, likeGit: `git commit -m Move ${BOTH}` },
    { given, say: `add ${name} to the last commit`, likeGit: `git commit --amend --no-edit ${BOTH}` },
    {
      given: committed(move),
      say: `take ${name} out of the last commit`,
      likeGit: `git restore -S --source=HEAD~ ${BOTH}; git commit --amend --no-edit`,
    },
    {
      given: committed(move),
      say: `split ${name} out of the last commit`,
      likeGit: `git reset --soft HEAD~; git commit -m Both README.md; git commit -m 'Both (rows.txt)'`,
      messages: false,
    },
  ];
};

const TABLE = Object.entries(MOVES).flatMap(([how, move], i) =>
  cases(move, i === 0 ? 'lines.txt' : 'rows.txt').map((one) => [one.say, how, one] as const),
);

test.each(TABLE)('"%s" takes both names of a file that moved %s', (_say, _how, one) =>
  checkRecipe({ ...one, mentions: ['lines.txt was renamed to rows.txt'] }),
);

test.each([
  ['discard my changes except rows.txt', 'git restore -SW README.md'],
  ['unstage everything except lines.txt', 'git restore -S README.md'],
  ['stash everything except rows.txt', 'git stash store $(git stash create); git restore -SW README.md'],
  [['commit everything except lines.txt', 'Rest'], 'git commit -m Rest README.md'],
])('"%s" spares both names', (say, likeGit) =>
  checkRecipe({ given: `save one.txt One; ${MOVES['with an edit']}; ${OTHER}`, say, likeGit }),
);

test('a new file under the old name is not amended in with the rename', async () => {
  const world = World.create(`save one.txt One; ${MOVES['as it is']}; echo new >lines.txt`);
  await world.carryOut('add rows.txt to the last commit');
  expect(world.sh('git status --short; git show --format= --name-status')).toBe(
    '?? lines.txt\nA\tone.txt\nR100\tlines.txt\trows.txt',
  );
});

test('a deletion and an unrelated new file stay two changes', () =>
  checkRecipe({
    given: 'git rm -q lines.txt; echo other >new.txt; git add new.txt',
    say: 'unstage new.txt',
    likeGit: 'git restore -S new.txt',
  }));

test('a split by file keeps an edited rename in one commit', async () => {
  const world = World.create(committed(MOVES['with an edit']));
  expect((await world.carryOut('split the last commit')).text).toContain('into 2 commits');
  expect(world.sh('git show --format= --name-status')).toMatch(/^R\d+\tlines.txt\trows.txt$/);
});

test('a rename that an earlier step stages is one change too', async () => {
  const world = World.create(committed(MOVES['with an edit']));
  await world.carryOut('undo my last commit, then discard my changes to rows.txt');
  expect(world.sh('git status --short')).toBe('M  README.md');
});

test('the status and the previews say "renamed"', async () => {
  const world = World.create(MOVES['with an edit']);
  const status = await answerTo(world, 'status');
  expect(status).toContain('rows.txt (renamed from lines.txt)');
  expect(status).not.toContain('deleted');
  expect((await world.preview('throw away my changes')).text).toContain('rows.txt is renamed to lines.txt');
  expect((await world.preview("commit with the message 'Move'")).text).toContain('lines.txt is renamed to rows.txt');
});

test.each([
  ['echo new >new.txt; git add new.txt', false],
  [MOVES['as it is'], true],
])('after "%s", git is asked for renames: %s', async (given, isAsked) => {
  const world = World.create(`${given}; ${OTHER}`);
  onFirstCall(world, '*--find-renames*', `touch '${world.root}/asked'`);
  await answerTo(world, 'status');
  await world.preview('discard my changes to README.md');
  expect(world.sh('ls ..').includes('asked')).toBe(isAsked);
});
