// Sentences and conversations, from the words to the repository.
import { describe, expect, test } from 'vitest';
import { checkNoChange, checkRecipe } from '../support/check-recipe.js';
import { CONFLICTING, DIRTY, DIVERGED, PUSHED_TOPIC, TOPIC, TWO_COMMITS } from '../support/situations.js';
import { World } from '../support/world.js';

const PARTLY_PUSHED = `${PUSHED_TOPIC}; ${TWO_COMMITS}`;
const IN_MERGE = `${CONFLICTING}; git merge -q main || true`;

test.each([
  ['undo that merge', 'git merge --abort'],
  ['keep my version', 'git checkout --ours lines.txt; git add -u'],
  ['resolve the conflict with the version from main', 'git checkout --theirs lines.txt; git add -u'],
  ['resolve the conflict with theirs', 'git checkout --theirs lines.txt; git add -u'],
])('during a merge: %s', (say, likeGit) => checkRecipe({ given: IN_MERGE, say, likeGit }));

test('asking for help shows the conflict', () =>
  checkNoChange({ given: IN_MERGE, say: 'help me with this conflict', kind: 'question', mentions: ['<<<<<<<'] }));

test('a side that is named answers each predicted conflict in turn', async () => {
  const world = World.create(`git switch -qc topic; save a.txt Topic; save b.txt Topic
    git switch -q main; save a.txt Main; save b.txt Main; git switch -q topic`);
  await world.say('rebase onto main');
  expect((await world.say('resolve the conflict with theirs')).text).toMatch('Which side do you mean?');
  await world.carryOut([
    'resolve the conflict with the version from main',
    'resolve the conflict with the version from topic',
  ]);
  expect(world.sh('cat a.txt b.txt')).toBe('Main\nTopic');
});

test('pops the stash that a story describes', () =>
  checkRecipe({
    given: "sed -i s/5/five/ lines.txt; git stash -qm 'written numbers'; echo more >>README.md; git stash -q",
    say: 'I stashed the written numbers earlier, can you pop that one',
    likeGit: 'git stash pop 1',
  }));

test('commits a file named without its ending', () =>
  checkRecipe({
    given: DIRTY,
    say: 'commit just the README with the message "Notes"',
    likeGit: 'git commit -m Notes README.md',
  }));

test('"globally" widens a pending setting', async () => {
  const world = World.create();
  await world.carryOut(['set my log format to oneline', 'globally']);
  expect(world.sh('git config --show-scope format.pretty')).toBe('global\toneline');
});

describe('history', () => {
  test.each([
    [['undo my commits'], PARTLY_PUSHED, 'git reset --soft HEAD~2'],
    [['undo my commits', 'make it one'], PARTLY_PUSHED, 'git reset --soft HEAD~'],
    [['My commits are usually fine. Undo the last commit'], TWO_COMMITS, 'git reset --soft HEAD~'],
    [['git reset --hard HEAD~1', 'keep the changes staged'], `${TWO_COMMITS}; ${DIRTY}`, 'git reset --soft HEAD~'],
    [['go back to the commit before the tracing'], TOPIC, 'git reset --soft HEAD~2'],
    [['revert the commit I just pushed'], PARTLY_PUSHED, 'git revert --no-edit HEAD~2'],
  ])('%j', (say, given, likeGit) => checkRecipe({ given, say, likeGit }));

  test('a split into a number of commits asks which files, and takes a name', async () => {
    const world = World.create('git switch -qc topic; touch a.js b.js; git add .; save c.js Several');
    await world.carryOut(['split the last commit into 2 commits', 'a.js']);
    expect(world.sh('git log --format=%s main..')).toBe('Several (a.js)\nSeveral');
  });
});

test('a typed amend with -a and an author adds the edits to the last commit alone', () =>
  checkRecipe({
    given: `${TOPIC}; echo edit >>README.md`,
    say: 'git commit --amend -a --no-edit --author "Dana <dana@example.com>"',
    likeGit: 'git commit -q --amend -a --no-edit --author "Dana <dana@example.com>"',
  }));

test('the commit that a story is about is reverted', () =>
  checkRecipe({
    given: "save popup.js 'Show a newsletter popup'; save later.js Later",
    say: 'Users hate the popup. Revert that commit.',
    likeGit: 'git revert --no-edit HEAD~',
  }));

test('a follow-up renames the branch that a move would make', () =>
  checkRecipe({
    given: TOPIC,
    say: ['move the last commit to spike', 'call it trial instead'],
    likeGit: 'git branch trial; git reset --keep HEAD~',
  }));

describe('a pull request', () => {
  const SITE = 'https://example.com/acme/shop';
  const given = "git branch release/1.2; save login.js 'Add login (#42)'; save later.js Later; git push -q";

  test.each([
    ['backport #42 to release/1.2', 'plan', /copy \w+ "Add login \(#42\)" onto release\/1.2/],
    ['list the commits in PR 42', 'answer', /Add login/],
    ['revert the last commit of PR 42', 'question', /Do you mean all of it/],
    [`show <${SITE}/pull/42/files|this one>`, 'refusal', /in another repository/],
    ['merge PR 42', 'refusal', /Merge it on GitHub.*Show #42/s],
    ['merge PR 42 into release/1.2', 'refusal', /Copy #42 onto release\/1.2/],
  ])('%s', (say, kind, mention) => checkNoChange({ given, say, kind, mentions: [mention] }));

  test('that a request cannot take leads to the nearest request that can', () =>
    checkRecipe({
      given,
      say: ['merge PR 42 into release/1.2', 'Copy #42 onto release/1.2'],
      likeGit: 'git switch release/1.2; git cherry-pick main~; git switch main',
    }));

  test("is not what a commit's link names", async () => {
    const world = World.create(given);
    await world.carryOut(`revert ${SITE}/commit/${world.sh('git rev-parse HEAD')}`);
    expect(world.sh('ls *.js')).toBe('login.js');
  });
});

const BEHIND = `${TWO_COMMITS}; git push -q; git reset -q --hard HEAD~`;

test.each<[string, string, (string | RegExp)[], string[]?]>([
  ['how many commits ahead are we of main?', DIVERGED, ['1 behind main']],
  ['is main up to date with topic?', DIVERGED, ['main is 1 commit ahead of and 3 behind topic']],
  ['how far behind topic is main', DIVERGED, ['main is 1 commit ahead of and 3 behind topic']],
  ["what have I got that the server doesn't?", TWO_COMMITS, ['Add one', 'Add two'], ['Add main']],
  ['which commits exist only on my machine?', TWO_COMMITS, ['Add one', 'Add two'], ['Add main']],
  ['what would I be pushing?', TWO_COMMITS, ['Add one', 'Add two'], ['Add main']],
  ["is there anything here that isn't on github yet", TWO_COMMITS, ['Add one', 'Add two'], ['Add main']],
  ['what commits am I missing?', BEHIND, ['Add two'], ['Add one']],
  ['is the tracing commit in main?', DIVERGED, ['1 branch holding', 'topic'], ['main']],
  [
    "what's the difference between my main and origin",
    `${TWO_COMMITS}; ${DIRTY}`,
    ['From origin/main to main'],
    ['README'],
  ],
])('%s', async (say, given, mentions, absent = []) => {
  const { reply } = await checkNoChange({ given, say, kind: 'answer', mentions });
  for (const words of absent) expect(reply.text).not.toMatch(words);
});

test('a verdict in words is about the commit being tried, not the one that the last button was for', async () => {
  const world = World.create('git tag v1; for n in 1 2 3 4; do save steps.txt "Step $n"; done');
  await world.say('git bisect start HEAD v1');
  expect((await world.say('Good')).text).toMatch(/Try \w+ "Step 3"/);
  expect((await world.say('it is broken')).text).toMatch(/first bad commit is \w+ "Step 3"/);
});

test('a bisect takes a bare name as its good commit, and plain words as a verdict', async () => {
  const world = World.create(`git tag v1; ${TWO_COMMITS}`);
  await world.say('start a bisect');
  expect((await world.say('v1')).text).toMatch(/Try \w+ "Add one"/);
  expect((await world.say('it works')).text).toMatch(/first bad commit is \w+ "Add two"/);
});

const EDITED = `save styles/site.css Style; save styles/print.css Print; save app/LoginForm.js 'Add the login form'
  for file in styles/*.css app/LoginForm.js README.md; do echo edit >>$file; done; touch 'Screenshot 1.png' notes.txt`;

test.each([
  ['throw away my changes to the css files', 'git restore styles'],
  ['discard the edits in the login form', 'git restore app'],
  ['discard all my changes except the stylesheets', 'git restore app README.md'],
  ['delete the screenshot', "rm 'Screenshot 1.png'"],
  ['Untracked files:\n\tScreenshot 1.png\n\tnotes.txt\n\ndelete the screenshot', "rm 'Screenshot 1.png'"],
  ['descarta los cambios de README.md', 'git restore README.md'],
  ['README.md 以外の変更を全部捨てて', 'git restore app styles'],
])('files can be described: %s', (say, likeGit) => checkRecipe({ given: EDITED, say, likeGit }));

test('"why?" says which words were taken for what, and the plan goes on waiting', async () => {
  const world = World.create(EDITED);
  await world.preview('discard my changes except README.md');
  expect(await world.say('why?')).toMatchObject({
    text: expect.stringContaining('"README.md" is a file, to be left alone'),
    keepsWaiting: true,
  });
  expect((await world.say('yes')).kind).toBe('done');
});

test('words that are only like a yes approve nothing', async () => {
  const world = World.create(TWO_COMMITS);
  await world.preview('undo the last commit');
  const before = world.snapshot();
  expect((await world.say('that seems fine to me')).text).toMatch('say just "yes"');
  expect(world.snapshot()).toEqual(before);
});

test('a plan that would break a limit is a question', async () => {
  const world = World.create(`git switch -qc topic; save a.txt A; save b.txt B; git push -qu origin topic`);
  const reply = await world.say("squash the last two commits on topic, but don't push", { hosted: true });
  expect(reply).toMatchObject({ kind: 'question', text: expect.stringContaining('would change the remote') });
  expect((await world.say("squash the last two commits on topic, but don't push")).kind).toBe('plan');
});

test('a condition is quoted, and nothing is planned', () =>
  checkNoChange({
    given: TWO_COMMITS,
    say: 'push if the tests pass',
    kind: 'question',
    mentions: ['"if the tests pass"'],
  }));
