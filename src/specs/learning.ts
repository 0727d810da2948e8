import { defineRequest } from './spec.js';

export const LEARNING = [
  defineRequest({
    name: 'explain',
    summary: 'Explain how that works',
    details: '',
    example: 'what is a detached HEAD?',
    needs: 'repository',
    legacy: true,
    args: () => ({}),
  }),
  defineRequest({
    name: 'help',
    summary: 'Show what you can do',
    details: '',
    example: 'help',
    needs: 'repository',
    legacy: true,
    args: () => ({}),
  }),
  defineRequest({
    name: 'unsupported',
    summary: 'None of these',
    details: '',
    example: 'order a pizza',
    needs: 'repository',
    legacy: true,
    args: () => ({}),
  }),
] as const;
