import fs from 'node:fs';
import path from 'node:path';
import { encodeBytes } from '../../../git/bytes.js';
import { branchRef, type RepoPath } from '../../../git/names.js';
import type { Draft } from '../../../workspace/view/draft.js';
import type { GitCall } from './git-call.js';

/** The call, with any name spelled out that git would take for something else. */
export function unambiguous(draft: Draft, call: GitCall): GitCall {
  const { name, args } = call;
  if (name === 'reset' && !args.includes('--') && args.some((word) => isFileName(draft, word)))
    return { ...call, args: [...args, '--'] };
  if (!['push', 'pull', 'fetch'].includes(name)) return call;
  // In a refspec, a leading + forces, the word "tag" announces a tag's name, and @ is HEAD. No recipe means any of those.
  const remoteAt = args.findIndex((word) => !word.startsWith('-'));
  const inFull = (word: string, i: number): string =>
    i > remoteAt && /^\+|^(tag|@)(:|$)/.test(word) ? branchRef(word) : word;
  return { ...call, args: args.map(inFull) };
}

/** At the root or where the user stands, now or once an earlier step has run. */
function isFileName({ repository, workingCopy }: Draft, word: string): boolean {
  if (!workingCopy || word.startsWith('-')) return false;
  const { root, prefix } = repository.location;
  const isThere = (place: string): boolean => {
    try {
      return Boolean(fs.lstatSync(encodeBytes(path.join(root, place)), { throwIfNoEntry: false }));
    } catch {
      // A name too long for a file, or one that leads through a file.
      return false;
    }
  };
  return [word, prefix + word].some((place) => workingCopy.files.written.has(place as RepoPath) || isThere(place));
}
