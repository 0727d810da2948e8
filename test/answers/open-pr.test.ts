import { expect, test } from 'vitest';
import { pullRequestPage } from '../../src/answers/web-address.js';
import { checkNoChange } from '../support/check-recipe.js';
import { PUSHED_TOPIC, TOPIC } from '../support/situations.js';
import { ask } from '../support/world.js';

test.each([
  ['git@github.com:team/app.git', 'https://github.com/team/app/compare/main...fix/%231?expand=1'],
  ['ssh://git@ssh.github.com:443/team/app', 'https://github.com/team/app/compare/main...fix/%231?expand=1'],
  [
    'https://me:secret@bitbucket.org/team/app.git',
    'https://bitbucket.org/team/app/pull-requests/new?source=fix%2F%231&dest=main',
  ],
  [
    'https://gitlab.example.com/a/b/app.git/',
    'https://gitlab.example.com/a/b/app/-/merge_requests/new?merge_request%5Bsource_branch%5D=fix%2F%231&merge_request%5Btarget_branch%5D=main',
  ],
  ['http://token@code.example.com:8080/app.git?key=secret', 'http://code.example.com:8080/app'],
  ['work:team/app.git', undefined],
  ['../origin.git', undefined],
  ['file:///srv/app.git', undefined],
])('the page for %s', (url, address) => {
  expect(pullRequestPage(url, { branch: 'fix/#1', base: 'main' })?.address).toBe(address);
});

test.each<[string, string, string[], boolean?]>([
  [
    `${PUSHED_TOPIC}; git remote set-url origin git@github.example:team/app.git`,
    'answer',
    ['Branch: topic (3 commits)', 'Base: main', 'https://github.example/team/app/compare/main...topic'],
  ],
  [`${PUSHED_TOPIC}; save late.js 'Late'`, 'answer', ['1 commit that origin lacks', 'Push topic to origin']],
  [TOPIC, 'answer', ['topic is not on origin yet', 'Push topic to origin']],
  [PUSHED_TOPIC, 'answer', ['Branch: topic', 'Title: Add the button'], true],
  ['', 'refusal', ['both would be main']],
  ['git switch -qc empty', 'refusal', ['no commits that main lacks']],
  [`${TOPIC}; git remote remove origin`, 'refusal', ['no remote']],
])('open a pull request (%#)', async (given, kind, mentions, hosted) => {
  await checkNoChange({ given, say: ask('open_pr'), kind, mentions, hosted });
});
