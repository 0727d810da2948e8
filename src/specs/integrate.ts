import { defineRequest } from './spec.js';

export const INTEGRATE = [
  defineRequest({
    name: 'move_commits',
    summary: 'Move commits to another branch',
    details: '',
    example: 'move my last commit to a new branch',
    needs: 'repository',
    legacy: true,
    args: () => ({}),
  }),
  defineRequest({
    name: 'revert',
    summary: 'Add a commit that cancels an earlier one',
    details: '',
    example: 'revert the last commit',
    needs: 'repository',
    legacy: true,
    args: () => ({}),
  }),
  defineRequest({
    name: 'cherry_pick',
    summary: 'Copy a commit to another branch',
    details: '',
    example: 'cherry-pick 1a2b3c4',
    needs: 'repository',
    legacy: true,
    args: () => ({}),
  }),
  defineRequest({
    name: 'merge',
    summary: 'Merge a branch',
    details: '',
    example: 'merge topic into main',
    needs: 'repository',
    legacy: true,
    args: () => ({}),
  }),
  defineRequest({
    name: 'rebase',
    summary: 'Rebase a branch',
    details: '',
    example: 'rebase onto main',
    needs: 'repository',
    legacy: true,
    args: () => ({}),
  }),
] as const;
