import { list, text } from '../text/blocks.js';
import type { Answer } from './answer.js';

const EXAMPLES: readonly { title: string; anywhere: string[]; inCheckout?: string[] }[] = [
  {
    title: 'Take something back:',
    anywhere: [
      'undo my last two commits but keep them on a branch',
      'revert the commit "Add caching"',
      'move my last commit to a new branch called spike',
    ],
    inCheckout: ['throw away my changes to app.js'],
  },
  {
    title: 'Look around:',
    anywhere: ['status', 'show the graph of all branches', 'list the branches', 'what happened?'],
  },
  { title: 'Change your mind:', anywhere: ['undo that', 'redo', 'what did you do today?'] },
];

export const help: Answer = async ({ draft }) => ({
  blocks: [
    text(
      'Tell me what you want in your own words. I show exactly what would happen, change nothing until you approve, and can undo whatever I do.',
    ),
    ...EXAMPLES.map(({ title, anywhere, inCheckout = [] }) =>
      list(title, [...anywhere, ...(draft.hosted ? [] : inCheckout)]),
    ),
  ],
});
