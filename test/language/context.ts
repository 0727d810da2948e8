import { understand } from '../../src/language/understand.js';
import type { LanguageContext } from '../../src/language/understanding.js';
import { checkedStep } from '../../src/specs/schemas.js';

/** A Wednesday at noon, local time. */
export const NOW = new Date(2025, 2, 12, 12);

export const REPOSITORY: LanguageContext = {
  branches: ['main', 'feature', 'release', 'revert', 'fix/blurry-logo', 'login', 'origin/main', 'origin/theirs-only'],
  tags: ['v1.0', 'baseline'],
  remotes: ['origin'],
  files: ['src/app.js', 'src/util.js', 'README.md', 'docs/guide.md', 'bin/launcher'],
  stashes: ['spike', '', 'old idea'],
  currentBranch: 'main',
  now: NOW,
};

export const read = (text: string, more: LanguageContext = {}) => understand(text, { ...REPOSITORY, ...more });

/** The likeliest reading. */
export async function request(text: string, more: LanguageContext = {}) {
  const understanding = await read(text, more);
  if (understanding.kind !== 'request') throw new Error(`Not a request: ${JSON.stringify(understanding)}`);
  return understanding.readings[0];
}

/** With its shorthands spelled out. */
export const step = (name: string, args: object = {}) => checkedStep({ name, args });

export const rev = (text: string) => ({ by: 'revision', text });
export const back = (count: number) => ({ by: 'position', back: count });
export const about = (words: string) => ({ by: 'search', words });
export const march = (day: number, hour = 0) => new Date(2025, 2, day, hour).toISOString();
