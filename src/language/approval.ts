import { dataEntries, once } from './data-file.js';
import { normalise } from './words/normalise.js';
import { tokenise } from './words/tokenise.js';

const LONGEST_APPROVAL = 80;

const approval = once(() => {
  const [yes, courtesy] = dataEntries('approvals.txt').map(([, phrases]) => `(?:(?:${phrases.replaceAll(' ', '|')})_)`);
  return new RegExp(`^${courtesy}?${yes}+${courtesy}?$`);
});

/** Whether a message is a yes and nothing more. "Yes but keep them" and "yes?" are not. */
export function isApproval(text: string): boolean {
  if (text.length > LONGEST_APPROVAL || /[?？]/.test(text)) return false;
  const tokens = tokenise(normalise(text)).filter(({ shape }) => shape !== 'punctuation');
  return !tokens.some(({ quotation }) => quotation) && approval().test(tokens.map(({ word }) => `${word}_`).join(''));
}
