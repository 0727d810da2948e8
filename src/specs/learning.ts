import * as kind from './kinds.js';
import { always, defineRequest } from './spec.js';
import { TOPICS } from './topics.js';

export const LEARNING = [
  defineRequest({
    name: 'explain',
    summary: 'Explain how that works',
    details:
      'Gives a few lines on one of the [topics](../data/explanations), then how it stands in your repository. Without a topic, it offers those that fit your situation.',
    example: 'what is a detached HEAD?',
    needs: 'repository',
    onlyAnswers: always,
    args: () => ({
      topic: kind.oneOf(TOPICS, 'What to explain'),
      branch: kind.name('The branch to take the example from, if not the current one'),
    }),
  }),
  defineRequest({
    name: 'help',
    summary: 'Show what you can do',
    details: 'Gives examples of what works where you are.',
    example: 'help',
    needs: 'nothing',
    onlyAnswers: always,
    args: () => ({}),
  }),
  defineRequest({
    name: 'unsupported',
    summary: 'None of these',
    details:
      "Says that Mulligan cannot do what was asked, and what it can do. Cloning, submodules, worktrees and a host's settings are among the things that it cannot.",
    example: 'order a pizza',
    needs: 'repository',
    onlyAnswers: always,
    args: () => ({}),
  }),
] as const;
