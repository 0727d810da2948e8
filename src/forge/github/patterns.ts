import { runInNewContext } from 'node:vm';
import picomatch from 'picomatch';

// GitHub's RE2 never backtracks but JavaScript does, so a pattern that is harmless there could hang us.
const MATCH_TIMEOUT_MS = 1000;

export interface TextPattern {
  operator: 'starts_with' | 'ends_with' | 'contains' | 'regex';
  pattern: string;
  negate?: boolean;
}

export const matchesGlob = (name: string, glob: string): boolean =>
  glob !== '' &&
  picomatch.isMatch(name, glob, { dot: true, nobrace: true, noextglob: true, nonegate: true, windows: false });

/** As Ruby's fnmatch with FNM_PATHNAME, in which two stars cross folders only as a whole part that a slash follows. */
export function fnmatch(name: string, pattern: string): boolean {
  const parts = pattern.split('/');
  const glob = parts.map((part, index) =>
    part === '**' && index < parts.length - 1 ? part : part.replace(/\*+/g, '*').replace(/[()|+]/g, '\\$&'),
  );
  return matchesGlob(name, glob.join('/'));
}

/** Undefined for RE2 syntax that JavaScript lacks or would read otherwise. */
function fromRe2(pattern: string): RegExp | undefined {
  const [prefix = '', flags = ''] = /^\(\?([ims]+)\)/.exec(pattern) ?? [];
  if (pattern.includes('[:')) return undefined;
  const source = pattern.slice(prefix.length).replace(/\\.|\(\?P</gs, (token) => {
    if (token === '(?P<') return '(?<';
    if (token === '\\A') return '(?<![^])';
    if (token === '\\z') return '(?![^])';
    // RE2 lets any punctuation be escaped.
    return /^\\[!-/:-@[-`{-~]$/.test(token) ? `\\x${token.charCodeAt(1).toString(16)}` : token;
  });
  try {
    return new RegExp(source, `${flags}u`);
  } catch {
    return undefined;
  }
}

function regexMatcher(pattern: string): (text: string) => boolean | undefined {
  const scope = { regex: fromRe2(pattern), text: '' };
  return (text) => {
    try {
      scope.text = text;
      return scope.regex && runInNewContext('regex.test(text)', scope, { timeout: MATCH_TIMEOUT_MS });
    } catch {
      scope.regex = undefined;
      return undefined;
    }
  };
}

export function textRequirement({ operator, pattern, negate = false }: TextPattern): {
  must: string;
  accepts(text: string): boolean | undefined;
} {
  const operators: Record<string, [string, (text: string) => boolean | undefined]> = {
    starts_with: ['start with', (text) => text.startsWith(pattern)],
    ends_with: ['end with', (text) => text.endsWith(pattern)],
    contains: ['contain', (text) => text.includes(pattern)],
    regex: ['match', regexMatcher(pattern)],
  };
  const [verb, matches] = operators[operator] ?? ['fit', () => undefined];
  return {
    must: `${negate ? 'not ' : ''}${verb} "${pattern}"`,
    accepts(text) {
      // Try with and without the trailing newline, and accept if either passes: GitHub has the last word.
      const results = [...new Set([text, text.trimEnd()])].map(matches);
      return results.includes(undefined) ? undefined : results.includes(!negate);
    },
  };
}
