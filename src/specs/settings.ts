import { defineRequest } from './spec.js';

export const SETTINGS = [
  defineRequest({
    name: 'config',
    summary: 'Change a git setting',
    details: '',
    example: 'set my email to me@example.com',
    needs: 'checkout',
    legacy: true,
    args: () => ({}),
  }),
] as const;
