import { defineRequest } from './spec.js';

export const RECOVERY = [
  defineRequest({
    name: 'undo_operation',
    summary: 'Undo the last operation',
    details: '',
    example: 'undo that',
    needs: 'repository',
    legacy: true,
    args: () => ({}),
  }),
  defineRequest({
    name: 'redo',
    summary: 'Redo what was undone',
    details: '',
    example: 'redo',
    needs: 'repository',
    legacy: true,
    args: () => ({}),
  }),
  defineRequest({
    name: 'recover',
    summary: 'Bring back something that was lost',
    details: '',
    example: 'bring back the branch I deleted',
    needs: 'repository',
    legacy: true,
    args: () => ({}),
  }),
  defineRequest({
    name: 'forget',
    summary: 'Erase the copies I keep for undo',
    details: '',
    example: 'forget the undo history',
    needs: 'repository',
    legacy: true,
    args: () => ({}),
  }),
] as const;
