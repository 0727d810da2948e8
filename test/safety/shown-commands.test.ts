import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { renderCard } from '../../adapters/discord/render.js';
import { render } from '../../adapters/slack/render.js';
import { openCheckout } from '../../src/index.js';
import { BY_HAND, sideLabel } from '../../src/recipes/conflict/settle.js';
import { cardFor } from '../../src/team/cards.js';
import { command, wordsOf } from '../../src/text/shell.js';
import { carryOutAndPaste } from '../support/paste.js';
import { CONFLICTING, DIRTY, DIVERGED, TOPIC, TWO_COMMITS } from '../support/situations.js';
import { World } from '../support/world.js';

type Case = [what: string, given: string, words: string | string[]];

const works = (hosted: boolean) => async (_: string, given: string, words: string | string[]) => {
  await carryOutAndPaste(World.create(given), words, { hosted });
};
const pushedAs = (name: string) => `git switch -qc ${name}; save one.txt One; git push -qu origin HEAD`;
const STRIP = 'git config commit.cleanup strip';
const YOUNG = 'git switch -q --orphan young; save a.txt A; save b.txt B; save c.txt C';
const TO_FOLDER = 'rm README.md; mkdir README.md; echo deep >README.md/deep.txt';

test.each<[...Case, string[]]>([
  ['a reset', TWO_COMMITS, 'undo my last commit', ['git reset --soft HEAD~1']],
  ['a push', TOPIC, 'push', ['git push -u origin topic']],
  ['a commit', `${STRIP}; ${DIRTY}`, 'commit with the message "Fix #12"', ["git commit -m 'Fix #12'"]],
  ['a rebase', `${DIVERGED}; ${DIRTY}`, 'rebase onto main', ['git stash', 'git rebase main', 'git stash pop --index']],
])('%s is shown as a person would type it', async (_, given, words, commands) => {
  expect((await World.create(given).preview(words)).plan.commands).toEqual(commands);
});

describe('the commands give what the approval gives', () => {
  test.each<Case>([
    [
      'a file named as the revision',
      `${TWO_COMMITS}; touch HEAD~2`,
      'undo my last 2 commits and throw away the changes',
    ],
    ['such a file in a squash', `save HEAD~1 Odd; ${TWO_COMMITS}`, 'squash the last 2 commits'],
    ['a file named HEAD', `save HEAD Odd; ${DIVERGED}; ${DIRTY}`, 'rebase onto main'],
    ['a push of a branch with a plus', 'git switch -qc +hot; save one.txt One', 'push'],
    ['a push of a branch called tag', 'git switch -qc tag; save one.txt One', 'push'],
    ['a pull of a branch with a plus', `${pushedAs('+hot')}; git switch -q main`, 'git pull origin +hot'],
    ['a merge of a branch that is also a tag', `git tag topic; ${DIVERGED}; git switch -q main`, 'merge heads/topic'],
    [
      'a branch named as a remote one',
      `${DIVERGED}; git push -q origin main; git branch origin/main topic~`,
      'rebase onto remotes/origin/main',
    ],
    ['a tag whose message starts with #', '', 'tag this as v1 with the message "#12 Release"'],
    ['a # in a reword', `${STRIP}; ${TWO_COMMITS}`, 'change the message of HEAD~1 to "#12 Fix"'],
    ['a # in a merge', `${STRIP}; ${DIVERGED}`, 'git merge main -m "#12 Merge"'],
    ['a # in commits that are copied', `${DIVERGED}; save odd.txt '#12 Fix'; ${STRIP}`, 'rebase onto main'],
    ['a # in a commit that is amended', `save odd.txt '#12 Fix'; ${STRIP}; ${DIRTY}`, 'git commit --amend --no-edit'],
    [
      'another comment character',
      `${STRIP}; git config core.commentChar %; ${DIRTY}`,
      'commit with the message "% done"',
    ],
    [
      'blank space in a message',
      `${TWO_COMMITS}; git commit -q --amend --cleanup=verbatim -m $'Two \\n\\n\\nBody'`,
      'squash the last 2 commits',
    ],
    ['a merge where messages are kept verbatim', `git config commit.cleanup verbatim; ${DIVERGED}`, 'merge main'],
    ['an amend of an older commit', `${TWO_COMMITS}; ${DIRTY}`, 'add src/main.js to commit HEAD~1'],
    ['a rebase that is continued', `${CONFLICTING}; git rebase main || true; echo done >lines.txt`, 'continue'],
    [
      'a # in a commit that is continued',
      `${CONFLICTING}; git commit -q --amend -m '#12 Fix'; git rebase main || true; echo done >lines.txt`,
      'continue',
    ],
    [
      "git's comments where they are not stripped",
      `git config commit.cleanup verbatim; ${CONFLICTING}; git merge main || true; echo done >lines.txt`,
      'continue',
    ],
    [
      'a rebase that is continued beside other edits',
      `${CONFLICTING}; git rebase main || true; echo done | tee lines.txt >README.md`,
      'continue',
    ],
    [
      'an abort over an edit to what is staged',
      `${CONFLICTING}; git merge main || true; git add -u; echo later >lines.txt`,
      'abort',
    ],
    [
      'an abort over a file that was taken out of git',
      `${CONFLICTING}; git merge main || true; git rm -q --cached README.md`,
      'abort',
    ],
    ['the same in a rebase', `${CONFLICTING}; git rebase main || true; git rm -q --cached README.md`, 'abort'],
    [
      'a discard while HEAD is unborn',
      `${TOPIC}; git checkout -q --orphan young; echo edit >lines.txt; git add -A`,
      ['switch to topic', 'Discard those changes first, then do it'],
    ],
    ['a merge while HEAD is unborn', `${DIVERGED}; git checkout -q --orphan young`, 'merge topic into main'],
    ['a squash into the root', YOUNG, 'squash the last 3 commits'],
    ['a reorder of the root', YOUNG, 'reverse the last 3 commits'],
    ['a split of the root', 'git checkout -q --orphan young; git commit -qm All', 'split the last commit'],
    ['an undo of the root', YOUNG, 'undo my last 3 commits'],
    [
      'an ignored file that another branch tracks',
      `${DIVERGED}; echo guide.md >.git/info/exclude; echo mine >guide.md`,
      'cherry-pick HEAD onto main',
    ],
    ['a folder in the place of a file that changes', `save README.md Edit; ${TO_FOLDER}`, 'revert the last commit'],
    ['an edit that the merge brings too', `${DIVERGED}; git checkout -q main guide.md`, 'merge main'],
    [
      'a staged edit beside the lines that change',
      `${CONFLICTING}; git switch -q --detach main~; sed -i s/3/mine/ lines.txt; git add -u`,
      'cherry-pick main',
    ],
    ['an intention to add', `${DIVERGED}; touch new.txt; git add -N new.txt`, 'rebase onto main'],
    [
      'a step that names a commit of the step before',
      `${DIVERGED}`,
      'rebase onto main, then drop the second to last commit',
    ],
    [
      'a side taken where the modes differ too',
      `${TOPIC}; git switch -q main; echo other >form.js; chmod +x form.js; save form.js Other`,
      ['merge topic', sideLabel('main')],
    ],
  ])('for %s', works(false));

  test.each<Case>([
    ['a reorder of the root', `${YOUNG}; git push -qu origin young`, 'reverse the last 3 commits'],
    ['a drop of the root', `${YOUNG}; git push -qu origin young`, 'drop commit HEAD~2'],
    [
      'a split of the root',
      'git checkout -q --orphan young; git commit -qm All; git push -qu origin young',
      'split the last commit',
    ],
    ['a branch with a plus', `${pushedAs('+hot')}; save two.txt '#12 Two'; git push -q`, 'squash the last 2 commits'],
  ])('for %s, hosted', works(true));

  test.each<Case>([
    ['a new branch that was pushed', 'git switch -q --detach', ['make a branch called spike, then push spike']],
    ['a pause at a conflict', CONFLICTING, ['rebase onto main', BY_HAND]],
    ['a drop of an older stash', 'for n in 1 2 3; do echo $n >>README.md; git stash -q; done', 'drop stash@{1}'],
  ])('for the undo and the redo of %s', async (_, given, words) => {
    const world = World.create(given);
    for (const said of [words, 'undo that', 'redo']) await carryOutAndPaste(world, said);
  });

  test("for a submodule at another commit, which leaves the user's stash alone", async () => {
    const world = World.create(`${DIVERGED}; echo mine >>README.md; git stash -q
      git init -q sub; (cd sub; save a A); git add sub 2>/dev/null; git commit -qm Sub; (cd sub; save b B)`);
    await carryOutAndPaste(world, 'rebase onto main');
    expect(world.sh('git stash list')).toContain('stash@{0}');
  });

  test('from a folder below the root', async () => {
    const world = World.create(`${DIRTY}; git add README.md`);
    const bot = await openCheckout(`${world.checkout}/src`);
    const text = 'commit main.js with the message "One"';
    const { plan } = await bot.handle({ conversation: 'below', input: { type: 'text', text } });
    await bot.close();
    world.sh(['cd src', ...(plan?.commands ?? [])].join('\n'));
    expect(world.sh('git show --format=%s --name-only')).toBe('One\n\nsrc/main.js');
  });
});

test('a hosted plan that no script can repeat says so', async () => {
  const world = World.create(
    `${TOPIC}; save lines.txt Edit; git push -q origin topic; git switch -q main; git rm -q lines.txt; git commit -qm Remove; git push -q`,
  );
  const { plan } = await world.preview(['rebase topic onto main', sideLabel('topic')], { hosted: true });
  expect(plan.commands.filter((line) => !line.startsWith('#'))).toEqual([]);
  expect(plan.commands.join()).toContain('in a checkout');
});

describe('all of the commands are shown, or none', () => {
  async function undoOfDrop(stashes: number) {
    const world = World.create(
      `for n in $(seq ${stashes}); do echo $n >>README.md; git stash -qm "Idea $n ${'.'.repeat(600)}"; done`,
    );
    await world.carryOut(`drop stash@{${stashes - 1}}`);
    return world.preview('undo that');
  }
  const shownIn = (text: string) => text.match(/git stash (store|drop) /g) ?? [];

  test('a list that fits is whole, and stores before it drops', async () => {
    const { text } = await undoOfDrop(10);
    expect(shownIn(text)).toEqual([...Array(10).fill('git stash store '), ...Array(9).fill('git stash drop ')]);
  });

  test('a long list is left to --json in a terminal, and to an attached file in chat', async () => {
    const reply = await undoOfDrop(25);
    expect(shownIn(reply.text)).toEqual([]);
    expect(reply.text).toMatch(/49 commands.*--json/s);

    const card = await cardFor(reply, { approvers: [] }, console);
    const [slack, discord] = [render(card), renderCard(card)];
    for (const [message, file] of [
      [slack.message, slack.attachment],
      [discord.body, discord.files[0]?.data],
    ]) {
      expect(shownIn(JSON.stringify(message))).toEqual([]);
      expect(JSON.stringify(message)).toContain('All of them are in the attached file');
      expect(String(file)).toContain(reply.plan.commands.join('\n  '));
    }
  });
});

test('a shown command can be read back into its words', () => {
  const word = fc.oneof(fc.string(), fc.string({ unit: 'binary' }), fc.constantFrom("it's", "$'x'", 'caf\udce9'));
  fc.assert(
    fc.property(fc.array(word, { minLength: 1 }), (words) => void expect(wordsOf(command(...words))).toEqual(words)),
    { seed: 1 },
  );
  expect(wordsOf('git log | head')).toBeUndefined();
});

test('a purge says in its preview and its result that GitHub keeps copies', async () => {
  const world = World.create("save .env 'Add a key'; save one.txt One");
  const warning = /GitHub keeps copies under pull requests and in forks/;
  const preview = await world.preview('remove .env from all history');
  expect(preview.text).toMatch(warning);
  expect((await world.say({ type: 'approve', planId: preview.plan.id })).text).toMatch(warning);
});
