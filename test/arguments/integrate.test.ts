import { INTEGRATE } from '../../src/specs/integrate.js';
import { DIVERGED, TOPIC } from '../support/situations.js';
import { checkArguments } from './check-arguments.js';
import { withPullRequest } from './pull-request.js';

const ELSEWHERE = `${DIVERGED}; git switch -qc other main~; save other.js Other`;
const SQUASHED = "git branch release; save login.js 'Add login (#42)'; save later.js Later; git push -q";
const lastThree = { commits: { count: 3 } };

checkArguments(INTEGRATE, {
  move_commits: {
    given: TOPIC,
    trials: {
      commits: { value: { count: 2 } },
      'commits.except': { args: lastThree, value: ['HEAD~2'] },
      branch: { given: ELSEWHERE, value: 'topic' },
      target: { value: 'main' },
      newName: { value: 'spike' },
      at: { value: 'main' },
      switchTo: { value: true },
    },
  },
  revert: {
    given: TOPIC,
    trials: {
      commits: { value: ['HEAD~1'] },
      'commits.except': { args: lastThree, value: ['HEAD~1'] },
      pullRequest: { given: SQUASHED, value: 42 },
      branch: { value: 'main' },
      message: { value: 'Take it back' },
    },
  },
  cherry_pick: {
    given: ELSEWHERE,
    args: { source: 'topic' },
    trials: {
      commits: { value: { count: 2 } },
      'commits.except': { args: { source: 'topic', commits: { all: true } }, value: ['topic~1'] },
      pullRequest: { given: SQUASHED, args: { target: 'release' }, value: 42 },
      source: { value: 'main' },
      target: { value: 'main' },
    },
  },
  merge: {
    given: ELSEWHERE,
    args: { source: 'topic' },
    trials: {
      source: { value: 'main' },
      target: { value: 'main' },
      strategy: { value: 'squash' },
      message: { value: 'Join them' },
    },
  },
  rebase: {
    given: DIVERGED,
    args: { target: 'main' },
    trials: {
      branch: { given: ELSEWHERE, value: 'topic' },
      pullRequest: {
        given: `${DIVERGED}; git push -q origin --all`,
        hosted: true,
        prepare: withPullRequest,
        args: {},
        value: 42,
      },
      target: { given: ELSEWHERE, value: 'topic' },
      commits: { value: { count: 1 } },
      'commits.except': { args: { target: 'main', ...lastThree }, value: ['HEAD~2'] },
    },
  },
});
