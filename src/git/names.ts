declare const brand: unique symbol;

export type ObjectId = string & { readonly [brand]: 'ObjectId' };
/** From the root, with forward slashes. Bytes that are not UTF-8 are held as in `bytes.ts`. */
export type RepoPath = string & { readonly [brand]: 'RepoPath' };
export type RefName = `refs/${string}`;

export const BRANCHES = 'refs/heads/';
export const TAGS = 'refs/tags/';
export const REMOTES = 'refs/remotes/';
export const NOTES = 'refs/notes/';

export const branchRef = (name: string): RefName => `${BRANCHES}${name}`;
export const tagRef = (name: string): RefName => `${TAGS}${name}`;
export const trackingRef = (remote: string, branch: RefName): RefName => `${REMOTES}${remote}/${shortName(branch)}`;
export const isBranch = (ref: string): boolean => ref.startsWith(BRANCHES);
export const isTag = (ref: string): boolean => ref.startsWith(TAGS);
export const isTracking = (ref: string): boolean => ref.startsWith(REMOTES);
export const shortName = (ref: string): string => ref.replace(/^refs\/(heads|tags|remotes)\//, '');
export const shortId = (id: string): string => id.slice(0, 7);
/** An id as a command shows it: long enough to stay unique among millions of objects. */
export const abbreviated = (id: ObjectId): string => id.slice(0, 12);

/** Git's own commands refuse to make such a ref, but a fetch can bring one. */
export const looksLikeOption = (ref: string): boolean => shortName(ref).startsWith('-');

/** The rules of `git check-ref-format --branch`, so a name can be neither an option nor revision syntax. */
export function isValidRefName(name: string): boolean {
  if (name === 'HEAD' || name === '@' || /^-|[\p{Cc} ~^:?*[\\]|\.\.|@\{|\.$/u.test(name)) return false;
  return name
    .split('/')
    .every((part) => part !== '' && !part.startsWith('.') && !part.endsWith('.lock') && Buffer.byteLength(part) <= 250);
}

/** False for a path that could leave the checkout or reach into `.git`; a crafted tree can hold one. */
export function isSafePath(path: string): boolean {
  const separator = process.platform === 'win32' ? /[/\\]/ : '/';
  // Some file systems ignore case, trailing dots and spaces, and zero-width characters.
  const meansGitFolder = (part: string): boolean => /^(\.git|git~1)[. ]*(:.*)?$/i.test(part.replace(/\p{Cf}/gu, ''));
  return path.split(separator).every((part) => part !== '' && part !== '.' && part !== '..' && !meansGitFolder(part));
}

/** `a/b/c` gives `a` and `a/b`. */
export function foldersOf(path: RepoPath): RepoPath[] {
  return [...path.matchAll(/\//g)].map((slash) => path.slice(0, slash.index) as RepoPath);
}
