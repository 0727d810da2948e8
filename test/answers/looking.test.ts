import { expect, test } from 'vitest';
import { checkNoChange } from '../support/check-recipe.js';
import { CONFLICTING, DIRTY, DIVERGED, PUSHED_TOPIC, TWO_COMMITS } from '../support/situations.js';
import { ask, type Said, UNDO, World } from '../support/world.js';

const BEHIND = `${TWO_COMMITS}; git push -q; git reset -q --hard HEAD~`;

test.each<[Said, string, (string | RegExp)[], string[]?]>([
  [
    ask('status'),
    `${TWO_COMMITS}; ${DIRTY}`,
    [
      '2 commits ahead of origin/main',
      /Staged.*\n.*src\/main\.js/,
      /not staged.*\n.*README\.md/,
      /Not tracked.*\n.*loose\.txt/,
    ],
  ],
  [ask('status', { target: 'main' }), DIVERGED, [/You are on topic, which is 3 commits ahead of and 1 behind main/]],
  [ask('status', { branch: 'main', target: 'topic' }), DIVERGED, ['main is 1 commit ahead of and 3 behind topic']],
  [ask('status'), 'git switch -q --detach', ['detached HEAD', 'no uncommitted changes']],
  [ask('status'), 'git switch -q --orphan fresh', ['no commits yet']],
  [
    ask('status'),
    `${CONFLICTING}; git rebase -q main || true`,
    ['rebase is in progress', /In conflict.*\n.*lines\.txt/],
  ],
  [ask('log'), DIVERGED, ['Add the button'], ['Write the guide']],
  [ask('log', { allBranches: true }), DIVERGED, ['Add the button', 'Write the guide']],
  [ask('log', { count: 2 }), DIVERGED, ['Add tracing'], ['Add the form']],
  [ask('log', { branch: 'main', commits: { author: 'Colleague' } }), DIVERGED, ['Write the guide'], ['Add main']],
  [ask('log', { files: ['trace.js'] }), DIVERGED, ['Add tracing'], ['Add the form']],
  [ask('log', { commits: { unpushed: true, mine: true } }), TWO_COMMITS, ['Add one', 'Add two'], ['Add main']],
  [ask('log', { commits: { unpushed: true } }), TWO_COMMITS, ['Add one', 'Add two'], ['Add main']],
  [
    ask('log', { incoming: true, remote: 'origin' }),
    BEHIND,
    ['1 commit on origin/main', 'Add two', 'last fetch'],
    ['Add one'],
  ],
  [ask('log', { incoming: true }), BEHIND, ['Add two'], ['Add one']],
  [ask('log', { incoming: true }), TWO_COMMITS, ['no commits on origin/main, not on main']],
  [ask('list_branches'), DIVERGED, ['2 branches', 'topic (you are here)', 'main (1 commit ahead of origin/main)']],
  [
    ask('list_branches', { commit: { by: 'search', words: 'guide' } }),
    DIVERGED,
    ['1 branch holding', 'main'],
    ['topic'],
  ],
  [
    ask('list_branches', { commit: { by: 'search', words: 'tracing' } }),
    DIVERGED,
    ['1 branch holding', 'topic'],
    ['main'],
  ],
  [ask('list_branches', { merged: true }), 'git branch done', ['1 branch merged into main', 'done'], ['you are here']],
  [
    ask('diff', { from: 'main', remote: 'origin' }),
    `${TWO_COMMITS}; ${DIRTY}`,
    ['From origin/main to main', 'two.txt'],
    ['README'],
  ],
  [ask('list_branches', { merged: false }), DIVERGED, ['main'], ['you are here']],
  [
    ask('reflog'),
    `${DIVERGED}; git rebase -q main; git reset -q --hard HEAD~`,
    [/reset to HEAD~\n.*rebased onto main\n.*switched from main to topic/, 'Go back to'],
  ],
  [
    ask('status', { target: 'main' }),
    `${DIVERGED}; git switch -q --detach`,
    ['detached HEAD', 'It is 3 commits ahead of and 1 behind main'],
  ],
  [
    ask('log', { allBranches: true, commits: { unpushed: true } }),
    DIVERGED,
    ['4 commits on all branches', 'Write the guide'],
    ['Add main'],
  ],
  [ask('log', { commits: { pushed: true } }), TWO_COMMITS, ['3 commits on main, pushed'], ['Add one']],
  [ask('log', { commits: { except: ['HEAD~1'] } }), TWO_COMMITS, ['Add two', 'Begin'], ['Add one']],
  [ask('log', { files: { except: ['*.txt'] } }), TWO_COMMITS, ['2 commits', 'Add main', 'Begin'], ['Add one']],
  [ask('list_branches', { tags: true, where: 'remote' }), 'git tag v1', ['1 tag', 'these are yours']],
  [ask('help'), '', ['undo my last two commits']],
])('%j', async (say, given, mentions, absent = []) => {
  const { reply } = await checkNoChange({ given, say, kind: 'answer', mentions });
  for (const words of absent) expect(reply.text).not.toMatch(words);
});

test('the status of a remote is that of my branch', async () => {
  await checkNoChange({
    hosted: true,
    given: PUSHED_TOPIC,
    say: ask('status'),
    kind: 'answer',
    mentions: ['topic is 3 commits ahead of main'],
  });
});

test('the journal tells what was done and undone', async () => {
  const world = World.create(TWO_COMMITS);
  await world.carryOut(ask('undo_commits', { count: 1, commits: { mine: true } }));
  await world.carryOut(UNDO);
  expect((await world.say(ask('reflog', { byBot: true }))).text).toMatch(
    /Operation 2.*undo operation 1.*\n.*Operation 1 .*undone since/,
  );
});

test('hosted help leaves out what needs a checkout', async () => {
  const { reply } = await checkNoChange({
    hosted: true,
    say: ask('help'),
    kind: 'answer',
    mentions: ['in your checkout'],
  });
  expect(reply.text).not.toMatch('stash');
});

test('what it cannot do is refused plainly, with what it can', async () => {
  const mentions = ['not something I can do', 'Show what you can do'];
  await checkNoChange({ say: ask('unsupported'), kind: 'refusal', mentions });
});

test.each([
  [ask('log', { incoming: true, target: 'main' }), 'cannot combine incoming commits and a comparison'],
  [ask('diff', { from: 'main', count: 2 }), 'cannot combine a selection of commits and a comparison'],
  [ask('diff', { to: 'main' }), 'needs an older side'],
  [ask('diff', { commits: ['HEAD', 'HEAD~2'] }), 'do not follow one another'],
  [ask('diff', { from: 'main', to: 'topic', area: 'staged' }), 'Only the branch that is checked out has staged'],
  [ask('list_branches', { where: 'local', remote: 'origin' }), 'cannot combine local branches only'],
  [ask('list_branches', { target: 'main' }), 'what is merged into it'],
  [ask('bisect', { commit: 'HEAD' }), 'Say which of them'],
  [ask('status', { target: 'nowhere' }), 'no branch called nowhere'],
])('%j is refused', async (say, mention) => {
  await checkNoChange({ given: DIVERGED, say, kind: 'refusal', mentions: [mention] });
});

test('the journal can be narrowed to one branch', async () => {
  const world = World.create(TWO_COMMITS);
  await world.carryOut(ask('undo_commits'));
  await world.carryOut(ask('create_branch', { newName: 'spike' }));
  const { text } = await world.say(ask('reflog', { byBot: true, branch: 'spike' }));
  expect(text).toMatch(/What I did on spike.*\n.*Operation 2/);
  expect(text).not.toMatch('Operation 1');
});

test.each([
  [ask('status'), ['path README.md', 'path loose.txt', 'person Colleague']],
  [ask('diff'), ['path src/main.js', 'path loose.txt']],
  [ask('show_commit'), ['path guide.md', 'person Colleague']],
  [ask('log', { files: ['guide.md'] }), ['person Colleague']],
  [ask('log', { files: ['guide.md'], commits: { author: 'me' } }), ['path guide.md']],
])('%j marks the files and people that it names', async (say, marked) => {
  const { blocks } = await World.create(`colleague save guide.md 'Write the guide'; ${DIRTY}`).say(say);
  const spans = blocks.flatMap((block) => ('spans' in block && block.spans) || []);
  expect(spans.map(({ kind, text }) => `${kind} ${text}`)).toEqual(expect.arrayContaining(marked));
});
