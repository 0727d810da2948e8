import { test } from 'vitest';
import { REMOTE } from '../../src/specs/remote.js';
import { checkNoChange } from '../support/check-recipe.js';
import { bare, colleaguePushes } from '../support/remotes.js';
import { DIRTY, PUSHED_TOPIC, TWO_COMMITS } from '../support/situations.js';
import { ask } from '../support/world.js';
import { checkArguments } from './check-arguments.js';

/** A second remote with main and topic. */
const FORK = `${bare('fork')}; git remote add fork ../fork.git; git push -q fork main topic`;
const FORKED = `${PUSHED_TOPIC}; ${FORK}`;
/** Each remote branch has news of its own. */
const BEHIND = `${FORKED}; ${colleaguePushes('main.md')}; ${colleaguePushes('topic.md', 'topic')}; ${colleaguePushes('fork.md', 'topic', 'fork')}`;
const PUSHED_TWICE = `${FORKED}; ${TWO_COMMITS}; git push -q`;

checkArguments(REMOTE, {
  fetch: {
    given: BEHIND,
    trials: { remote: { value: 'fork' }, all: { value: true }, branch: { value: 'main' }, tags: { value: true } },
  },
  pull: {
    given: BEHIND,
    trials: {
      branch: { value: 'main' },
      source: { value: 'fork/topic' },
      remote: { value: 'fork' },
      strategy: { value: 'no_ff' },
    },
  },
  push: {
    given: `${FORKED}; git branch other; git tag v1; ${TWO_COMMITS}`,
    trials: {
      branch: { value: 'other' },
      target: { value: 'review' },
      remote: { value: 'fork' },
      force: { value: true, given: `${PUSHED_TOPIC}; git commit -q --amend -m Reworded` },
      tags: { value: true },
    },
  },
  undo_push: {
    given: PUSHED_TWICE,
    trials: {
      branch: { value: 'other', given: `${PUSHED_TWICE}; git push -q origin topic:other` },
      remote: { value: 'fork' },
      commits: { value: { count: 1 } },
      'commits.except': { value: ['HEAD'], args: { commits: { count: 2 } } },
      at: { value: 'HEAD~3' },
      force: {
        value: true,
        given: `${PUSHED_TOPIC}; git reset -q --hard HEAD~; git push -qf; ${TWO_COMMITS}; git push -q`,
      },
      target: { value: 'meant' },
    },
  },
  set_upstream: {
    given: `${FORKED}; git branch -qu origin/main; git branch --unset-upstream main`,
    trials: {
      branch: { value: 'main' },
      target: { value: 'fork/main' },
      remote: { value: 'fork' },
      unset: { value: true },
    },
  },
  reset_to_remote: {
    given: `${BEHIND}; ${TWO_COMMITS}; ${DIRTY}`,
    trials: {
      branch: { value: 'main' },
      source: { value: 'main' },
      remote: { value: 'fork' },
      force: { value: true },
      keepCommits: { value: true },
      newName: { value: 'mine' },
    },
  },
  open_pr: {
    given: `${FORKED}; git branch other topic~; git push -q origin main:release; save late.js Late; git push -q`,
    trials: {
      branch: { value: 'other' },
      target: { value: 'release' },
      message: { value: 'Add a form' },
      remote: { value: 'fork' },
    },
  },
});

test.each([
  [ask('fetch', { all: true, remote: 'fork' }), 'every remote'],
  [ask('pull', { source: 'origin/main', remote: 'fork' }), 'origin/main is on origin, not on fork'],
  [ask('push', { target: 'origin/review', remote: 'fork' }), 'not on fork'],
  [ask('push', { branch: 'v1', target: 'v2' }), 'only under its own name'],
  [ask('undo_push', { count: 1, at: 'HEAD~2' }), 'names both'],
  [ask('set_upstream', { unset: true, target: 'origin/main' }), 'cannot both'],
  [ask('reset_to_remote', { keepCommits: false, newName: 'mine' }), 'not to be kept'],
])('refuses arguments that contradict each other (%#)', (say, reason) =>
  checkNoChange({ given: `${FORKED}; git tag v1`, say, kind: 'refusal', mentions: [reason] }),
);
