// Commits, files and stashes that are described, and not named.
import { test } from 'vitest';
import { checkNoChange, checkRecipe } from '../support/check-recipe.js';
import { TOPIC } from '../support/situations.js';
import { ask } from '../support/world.js';

const about = (words: string) => ({ by: 'search', words }) as const;
const HISTORY = `git switch -qc topic; save navbar.js 'Polish the header'; save tax.js 'Round VAT per line item'
  save a.txt 'WIP on a'; save b.txt 'WIP on b'; save logo.svg 'Fix the blurry logo'`;

test.each([
  ['some of its words', 'VAT rounding fix', 'HEAD~3'],
  ['a misspelt word', 'blury logo', 'HEAD'],
  ['a file that it changed', 'navbar', 'HEAD~4'],
])('a commit is found by %s', (_, words, revision) =>
  checkRecipe({
    given: HISTORY,
    say: ask('revert', { commits: [about(words)] }),
    likeGit: `git revert --no-edit ${revision}`,
  }),
);

test('words that no commit has find none', () =>
  checkNoChange({
    given: HISTORY,
    say: ask('revert', { commits: [about('payment gateway')] }),
    kind: 'refusal',
    mentions: ['no recent commit'],
  }));

test.each([
  [{ words: 'wip', all: true }, 'git rebase -q --onto HEAD~3 HEAD~1'],
  [{ file: 'tax.js', all: true }, 'git rebase -q --onto HEAD~4 HEAD~3'],
  [{ words: 'wip', unpushed: true }, 'git rebase -q --onto HEAD~3 HEAD~1'],
  [{ named: [{ by: 'oldest' as const }] }, 'git rebase -q --onto HEAD~5 HEAD~4'],
  [{ named: [{ by: 'oldest' as const, later: 1 }] }, 'git rebase -q --onto HEAD~4 HEAD~3'],
  [{ named: [{ ...about('logo'), parent: true }] }, 'git rebase -q --onto HEAD~2 HEAD~1'],
])('drops %j', (commits, likeGit) => checkRecipe({ given: HISTORY, say: ask('drop_commit', { commits }), likeGit }));

const EDITED = `save styles/site.css Style; save styles/print.scss Print; save app/LoginForm.js Form; save docs/login.md Docs
  for file in styles/* app/* README.md; do echo edit >>$file; done`;

test.each([
  [['login form'], [], 'git restore app'],
  [['loginform.js'], [], 'git restore app'],
  [['stylesheets'], ['All 2 of them'], 'git restore styles'],
])('discards %j', (files, answers, likeGit) =>
  checkRecipe({ given: EDITED, say: [ask('discard_changes', { files }), ...answers], likeGit }),
);

test('a description that fits an unchanged file best does not take a changed one that is only like it', () =>
  checkNoChange({
    given: EDITED,
    say: ask('discard_changes', { files: ['login docs'] }),
    kind: 'refusal',
    mentions: ['no uncommitted changes'],
  }));

test('a stash is found by some of its words', () =>
  checkRecipe({
    given: "echo a >>README.md; git stash -qm 'try bigger fonts'; echo b >>lines.txt; git stash -qm other",
    say: ask('unstash', { message: 'font experiment' }),
    likeGit: 'git stash pop 1',
  }));

test('a deleted branch is found by a part of its name', () =>
  checkRecipe({
    given: 'git switch -qc spot-instances; save spot.tf Spot; git switch -q main; git branch -qD spot-instances',
    say: ask('recover', { lost: 'branch', branch: 'spot' }),
    likeGit: 'git branch spot-instances HEAD@{1}',
  }));

test('status names the commits that are not pushed', () =>
  checkNoChange({
    given: `${TOPIC}; git push -qu origin topic; save late.js 'Add late'`,
    say: ask('status'),
    kind: 'answer',
    mentions: [/Not on origin\/topic:\s+- \w+ "Add late"\n(?!\s*- )/],
  }));

test("of a person's commits, a file comes back from before the one that changed it", () =>
  checkRecipe({
    given: `save banner.js Banner; export GIT_AUTHOR_NAME='Tom Becker'
      save a.txt One; git rm -q banner.js; git commit -qm Two; save b.txt Three`,
    say: ask('restore_file', { files: ['banner'], at: { by: 'search', author: 'Tom', parent: true } }),
    likeGit: 'git checkout HEAD~2 -- banner.js',
  }));

const CROWDED = `save a/logo.png Logo; save a/index.js One; save b/index.js Two
  echo edit >>b/index.js; echo pixels >shot.png`;

test.each([
  ['clean_untracked', 'screenshot', 'git clean -qf shot.png'],
  ['stage', 'screenshot', 'git add shot.png'],
  ['stage', 'index.js', 'git add b/index.js'],
  ['stash', 'index.js', 'git stash push -q b/index.js'],
] as const)('%s does not ask whether %s is a file that it could not act on', (name, words, likeGit) =>
  checkRecipe({ given: CROWDED, say: ask(name, { files: [words] }), likeGit }),
);
