import { describe, expect, test } from 'vitest';
import { checkNoChange, checkRecipe, type RecipeCase } from '../support/check-recipe.js';
import { DIRTY } from '../support/situations.js';
import { ask, World } from '../support/world.js';

const TWO_STASHES =
  "sed -i s/5/five/ lines.txt; git stash -qm 'spell it'; echo more >>README.md; git stash -qm 'longer readme'";
const CLASH = "sed -i s/5/stashed/ lines.txt; git stash -q; sed -i s/5/main/ lines.txt; git commit -qam 'Edit'";

describe('stash and unstash', () => {
  test.each<[string, RecipeCase]>([
    [
      'stash everything tracked',
      {
        given: `${DIRTY}; git mv lines.txt moved.txt`,
        say: ask('stash'),
        likeGit: 'git stash',
        mentions: ['Untracked files stay: loose.txt'],
      },
    ],
    [
      'pop onto a new branch',
      {
        given: TWO_STASHES,
        say: [ask('unstash', { toNewBranch: true, newName: 'spike' }), '1'],
        likeGit: 'git switch -c spike; git stash pop',
      },
    ],
    [
      'leave the changes behind on a switch',
      {
        given: `git branch other; ${DIRTY}`,
        say: [ask('switch_branch', { branch: 'other', leaveWork: true }), '1'],
        likeGit: 'git stash; git switch other',
      },
    ],
    [
      'stash named files, one untracked',
      {
        given: DIRTY,
        say: ask('stash', { files: ['README.md', 'loose.txt'] }),
        likeGit: 'git stash -u -- README.md loose.txt',
      },
    ],
    [
      'stash only what is staged',
      { given: DIRTY, say: ask('stash', { area: 'staged' }), likeGit: 'git stash --staged' },
    ],
    [
      'stash only what is unstaged',
      { given: DIRTY, say: ask('stash', { area: 'unstaged' }), likeGit: 'git stash --keep-index' },
    ],
    [
      'pop, with new and untracked files',
      {
        given: `${DIRTY}; git mv lines.txt moved.txt; git stash -qu; save other.txt Other`,
        say: ask('unstash'),
        likeGit: 'git stash pop',
      },
    ],
    [
      'pop, staging again',
      {
        given: `${DIRTY}; git stash -q`,
        say: [ask('unstash'), 'Stage again what was staged'],
        likeGit: 'git stash pop --index',
      },
    ],
    [
      'apply by message',
      {
        given: TWO_STASHES,
        say: ask('unstash', { stashAction: 'apply', message: 'spell it' }),
        likeGit: 'git stash apply 1',
      },
    ],
    [
      'pop into an edited file',
      {
        given: 'sed -i s/1/one/ lines.txt; git stash -q; sed -i s/9/nine/ lines.txt',
        say: ask('unstash'),
        likeGit: 'sed -i s/1/one/ lines.txt; git stash drop',
      },
    ],
    [
      'pop with a conflict keeps the stash',
      {
        given: CLASH,
        say: [ask('unstash'), '1'],
        likeGit: 'git restore --source=stash lines.txt',
      },
    ],
    [
      'pop with a conflict, by hand',
      {
        given: CLASH,
        say: [ask('unstash'), '3'],
        likeGit: "git stash pop || sed -i 's/Updated upstream/main/; s/Stashed changes/the stash/' lines.txt",
      },
    ],
    [
      'pop all',
      {
        given: TWO_STASHES,
        say: ask('unstash', { all: true }),
        likeGit: 'git stash pop; git stash pop',
      },
    ],
    [
      'drop all that fit a message',
      {
        given: `${TWO_STASHES}; echo again >>lines.txt; git stash -qm 'spell more'`,
        say: ask('unstash', { stashAction: 'drop', all: true, message: 'spell' }),
        likeGit: 'git stash drop 2; git stash drop 0',
      },
    ],
    [
      'bring back all but one file',
      {
        given: `${DIRTY}; git stash -q`,
        say: ask('unstash', { files: { except: ['main.js'] } }),
        likeGit: 'git restore --source=stash README.md',
        mentions: ['everything except main.js'],
      },
    ],
    [
      'drop an older one',
      { given: TWO_STASHES, say: ask('unstash', { stashAction: 'drop', number: 1 }), likeGit: 'git stash drop 1' },
    ],
  ])('%s', async (_, recipe) => {
    await checkRecipe(recipe);
  });

  test.each([
    ['git stash -u', undefined],
    ['git stash push -u -m "half done"', 'half done'],
  ])('makes the same three commits as %s', async (typed, message) => {
    const world = World.create(DIRTY);
    const twin = world.twin();
    const done = await world.preview(ask('stash', { untracked: true, message }));
    expect(done.text).not.toMatch('will be gone');
    await world.say({ type: 'approve', planId: done.plan.id });
    twin.sh(typed);
    const structure =
      "git stash list; git rev-parse stash^1; for c in stash stash^2 stash^3; do git log -1 --format='%T %an [%B]' $c; done";
    expect(world.sh(structure)).toBe(twin.sh(structure));
  });

  test.each([
    ['a clean checkout', '', ask('stash'), 'refusal', ['no changes to stash']],
    [
      'ignored files without untracked ones',
      DIRTY,
      ask('stash', { ignored: true, untracked: false }),
      'refusal',
      ['only along with'],
    ],
    [
      'dropping part of a stash',
      TWO_STASHES,
      ask('unstash', { stashAction: 'drop', files: { except: ['README.md'] } }),
      'refusal',
      ['as a whole'],
    ],
    [
      'dropping onto a branch',
      TWO_STASHES,
      ask('unstash', { stashAction: 'drop', newName: 'spike' }),
      'refusal',
      ['new branch'],
    ],
    [
      'a number and a message that disagree',
      TWO_STASHES,
      ask('unstash', { number: 0, message: 'spell' }),
      'question',
      ['no stash@{0} called "spell"'],
    ],
    ['an empty list', '', ask('unstash'), 'refusal', ['no stashes', 'dropped stash']],
    [
      'a number that is not there',
      TWO_STASHES,
      ask('unstash', { number: 7 }),
      'question',
      ['no stash@{7}', 'spell it'],
    ],
    [
      'the list',
      TWO_STASHES,
      ask('unstash', { stashAction: 'list' }),
      'answer',
      [/stash@\{1\} "On main: spell it".*lines\.txt/],
    ],
    [
      'a look inside',
      TWO_STASHES,
      ask('unstash', { stashAction: 'show', number: 1 }),
      'answer',
      ['lines.txt', '+five'],
    ],
  ])('changes nothing for %s', async (_, given, say, kind, mentions) => {
    await checkNoChange({ given, say, kind, mentions });
  });

  test.each([
    ['git stash list', ask('unstash', { stashAction: 'list' })],
    ['git stash pop', ask('unstash')],
    ["git stash drop 'stash@{N}'", ask('unstash', { stashAction: 'drop', all: true, message: 'spike' })],
    ['git switch -c spike', ask('unstash', { newName: 'spike' })],
  ])('on a remote, %s is to be run in a checkout', async (command, say) => {
    await checkNoChange({ hosted: true, say, kind: 'answer', mentions: [command] });
  });

  test('a list can be narrowed to the stashes that hold a file', async () => {
    const { reply } = await checkNoChange({
      given: TWO_STASHES,
      say: ask('unstash', { stashAction: 'list', files: ['lines.txt'] }),
      kind: 'answer',
      mentions: ['spell it'],
    });
    expect(reply.text).not.toContain('longer readme');
  });
});
