import type { Token } from './token.js';

const COMMIT = /^https?:\/\/\S+\/(?:commit|pull\/\d+\/(?:commits|changes))\/([\da-f]{7,64})(?![\w.-])/i;
const PULL_REQUEST = /^https?:\/\/[^/\s]+\/[^/\s]+\/[^/\s]+\/pull\/(\d{1,9})(?![\w-])/i;

/** What a pasted web address names, where it is that of a commit or a pull request. */
export function linkTarget(address: string): Pick<Token, 'kind' | 'text' | 'word' | 'value'> | undefined {
  const id = COMMIT.exec(address)?.[1]?.toLowerCase();
  if (id) return { kind: 'revision', text: id, word: id };
  const [url, number] = PULL_REQUEST.exec(address) ?? [];
  return url ? { kind: 'pull_request', text: url, word: 'pr', value: Number(number) } : undefined;
}

/** A pull request written as one word: PR#42, PR-42, pr42. */
export function joinedNumber(word: string): Pick<Token, 'kind' | 'value'> | undefined {
  const number = /^pr[#-]?(\d{1,9})$/.exec(word)?.[1];
  return number ? { kind: 'pull_request', value: Number(number) } : undefined;
}
