import { test } from 'vitest';
import { REFS } from '../../src/specs/refs.js';
import { checkNoChange } from '../support/check-recipe.js';
import { bare, colleaguePushes } from '../support/remotes.js';
import { DIRTY, PUSHED_TOPIC, TOPIC } from '../support/situations.js';
import { ask } from '../support/world.js';
import { checkArguments } from './check-arguments.js';
import { withPullRequest } from './pull-request.js';

const ON_MAIN = `${PUSHED_TOPIC}; git switch -q main`;
const SECOND_REMOTE = 'git remote add second ../origin.git; git fetch -q second';
const TAGS = 'git tag v1; git tag v2; git push -q origin v1';

checkArguments(REFS, {
  create_branch: {
    given: ON_MAIN,
    args: { newName: 'fix' },
    trials: {
      newName: { value: 'other' },
      at: { value: 'HEAD~' },
      branch: { value: 'topic' },
      switchTo: { value: true },
    },
  },
  switch_branch: {
    given: ON_MAIN,
    trials: {
      branch: { value: 'topic' },
      at: { value: 'HEAD~' },
      pullRequest: { value: 42, prepare: withPullRequest },
      leaveWork: {
        value: true,
        given: `${ON_MAIN}; ${DIRTY}`,
        args: { branch: 'topic' },
        answers: ['Stash them, then switch'],
      },
    },
  },
  rename_branch: {
    given: `git branch old; ${PUSHED_TOPIC}`,
    args: { newName: 'form' },
    trials: {
      branch: { value: 'old' },
      newName: { value: 'other' },
      where: { value: 'both' },
      remote: { value: 'origin' },
    },
  },
  delete_branch: {
    given: `git branch done; ${ON_MAIN}; git branch begun topic~`,
    args: { branches: {} },
    trials: {
      branches: { value: ['done'] },
      'branches.except': { value: ['done'] },
      merged: { value: true },
      target: { value: 'topic', args: { merged: true } },
      mine: {
        value: true,
        given: `git push -q origin main:done; ${ON_MAIN}; ${colleaguePushes('guide.md', 'topic')}`,
        args: { branches: {}, where: 'remote' },
      },
      where: { value: 'both' },
      remote: { value: 'origin' },
      force: {
        value: true,
        given: `${ON_MAIN}; ${bare('fork')}; git push -q ../fork.git main topic; git remote set-url --add origin ../fork.git
          ${colleaguePushes('one.md', 'topic')}; ${colleaguePushes('two.md', 'topic', 'fork')}`,
        args: { branches: ['origin/topic'] },
      },
    },
  },
  create_tag: {
    given: TOPIC,
    args: { newName: 'v1' },
    trials: {
      newName: { value: 'v2' },
      at: { value: 'HEAD~' },
      branch: { value: 'main' },
      message: { value: 'First release' },
      where: { value: 'both' },
      remote: { value: 'origin' },
      force: { value: true, given: 'git push -q origin HEAD~:refs/tags/v1', args: { newName: 'v1', where: 'both' } },
    },
  },
  delete_tag: {
    given: TAGS,
    args: { tags: {} },
    trials: {
      tags: { value: ['v1'] },
      'tags.except': { value: ['v1'] },
      where: { value: 'both' },
      remote: { value: 'origin' },
    },
  },
});

test.each([
  [ask('switch_branch', { branch: 'topic', at: 'HEAD~' }), 'only one place'],
  [ask('delete_branch', { branches: ['topic'], where: 'local', remote: 'origin' }), 'a local one only'],
  [ask('delete_branch', { branches: ['origin/topic'], remote: 'second' }), 'origin/topic is on origin, not on second'],
  [ask('rename_branch', { branch: 'origin/topic', newName: 'form', remote: 'second' }), 'not on second'],
])('refuses arguments that contradict each other (%#)', (say, reason) =>
  checkNoChange({ given: `${ON_MAIN}; ${SECOND_REMOTE}`, say, kind: 'refusal', mentions: [reason] }),
);
