import { defineRequest } from './spec.js';

export const CONFLICT = [
  defineRequest({
    name: 'resolve_conflict',
    summary: 'Resolve a conflict',
    details: '',
    example: 'resolve the conflict',
    needs: 'checkout',
    legacy: true,
    args: () => ({}),
  }),
  defineRequest({
    name: 'continue_operation',
    summary: 'Continue the merge or rebase',
    details: '',
    example: 'continue the rebase',
    needs: 'checkout',
    legacy: true,
    args: () => ({}),
  }),
  defineRequest({
    name: 'abort_operation',
    summary: 'Abort the merge or rebase',
    details: '',
    example: 'abort the merge',
    needs: 'checkout',
    legacy: true,
    args: () => ({}),
  }),
] as const;
